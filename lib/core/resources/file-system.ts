// An `import` of node:fs reads all its lazy members, and so loads Node's streams too: milliseconds of every start.
export const { readdirSync, readFileSync, realpathSync, statSync } = process.getBuiltinModule('node:fs');
