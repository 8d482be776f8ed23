import { writeFileSync } from 'node:fs';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { expect } from 'chai';
import { launch } from '../support/command.js';
import { applicationWith, beans } from '../support/fixtures.js';

const FILES = {
  'beans.xml': beans('<import resource="more.xml"/><context:property-placeholder location="shop.properties"/>'),
  'more.xml': beans('<bean id="sign" class="Object" p:text="${name} in ${town}"/>'),
  'shop.properties': 'name=Corner',
  'application.yml': 'town: Bath',
  'visits.txt': '3',
  'main.js': `import { runApplication } from 'beanwire/boot';
    const context = await runApplication('beans.xml');
    console.log(context.getBean('sign').text, context.getResource('visits.txt').text());`,
};

describe('under node --watch', () => {
  it("the bean files and property files are watched, and a bean's own data is not", async () => {
    const at = applicationWith(FILES);
    const env = { ...process.env, WATCH_REPORT_DEPENDENCIES: '1' };
    const child = fork('main.js', { cwd: at(), env, execArgv: [], silent: true });
    const watched = new Set();
    child.on('message', (message) => message['watch:require']?.forEach((file) => watched.add(file)));
    expect(await once(child, 'close')).to.deep.equal([0, null]);
    const own = [...watched].filter((file) => file?.startsWith(at())).map((file) => path.basename(file));
    expect(own.filter((name) => name in FILES && name !== 'main.js')).to.have.members([
      'beans.xml',
      'more.xml',
      'shop.properties',
      'application.yml',
    ]);
  });

  it('a start that has failed is tried again once its file is mended', async () => {
    const at = applicationWith({ ...FILES, 'more.xml': '<beans' });
    const running = launch(at, ['--watch', 'main.js']);
    try {
      await running.shows("Failed running 'main.js'");
      writeFileSync(at('more.xml'), FILES['more.xml']);
      await running.shows("running 'main.js'");
      expect(running.output).to.include('Corner in Bath 3');
    } finally {
      running.child.kill();
    }
  });
});
