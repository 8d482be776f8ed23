import { isObject, isProducer, originalOf, type Class } from '../../core/runtime/objects.js';
import { quotedList } from '../../core/text/words.js';
import { noteDecorator } from '../../reflection/loading/class-homes.js';
import type { AnnotationTarget, AnnotationUse } from './annotation-type.js';
import { misuse } from './attributes.js';
import { mergeUses } from './merging.js';
import { place, placedOn, type Site } from './store.js';

interface Application {
  /** Where the class's annotations are kept. */
  readonly holder: object | undefined;
  readonly site: Site;
  readonly type?: Class;
}

/** Reads the arguments of a decorator of either dialect. Gives nothing for any others. */
export function readDecoratorCall(args: readonly unknown[], loneClassIsTarget: boolean): Application | undefined {
  const [target, second, third] = args;
  if (args.length === 2 && isObject(second) && typeof second.kind === 'string' && 'addInitializer' in second) {
    return standardCall(target, second as unknown as DecoratorContext);
  }
  if (args.length === 1) return loneClassIsTarget && isProducer(target) ? classCall(target as Class) : undefined;
  const member = typeof second === 'string' || typeof second === 'symbol' ? second : undefined;
  const isStatic = isProducer(target);
  // Only a prototype has a constructor of its own.
  if (!isObject(target) || (!isStatic && !Object.hasOwn(target, 'constructor'))) return undefined;
  const holder: object = isStatic ? originalOf(target) : target.constructor;
  if (args.length === 3 && typeof third === 'number')
    return { holder, site: { kind: 'parameter', member, isStatic: isStatic && member !== undefined, index: third } };
  const descriptor = isObject(third) && 'configurable' in third ? (third as PropertyDescriptor) : undefined;
  if (member === undefined || (third !== undefined && !descriptor) || (isStatic && args.length < 3)) return undefined;
  const method = typeof descriptor?.value === 'function' ? (descriptor.value as Site['method']) : undefined;
  return {
    holder,
    site: {
      kind: method ? 'method' : descriptor && !('value' in descriptor) ? 'accessor' : 'field',
      member,
      isStatic,
      method,
    },
  };
}

function classCall(given: Class): Application {
  // Its instances know only the class behind a wrapper.
  const type = originalOf(given);
  return { holder: type, type, site: { kind: 'class', member: undefined, isStatic: false } };
}

function standardCall(value: unknown, context: DecoratorContext): Application {
  const { metadata } = context as { metadata?: object };
  // The metadata object also survives another decorator that replaces the class.
  if (context.kind === 'class') return { ...classCall(value as Class), holder: metadata ?? (value as Class) };
  const kind = context.kind === 'method' || context.kind === 'field' ? context.kind : 'accessor';
  const method = kind === 'method' ? (value as Site['method']) : undefined;
  const access = context.private ? context.access : undefined;
  return { holder: metadata, site: { kind, member: context.name, isStatic: context.static, access, method } };
}

export function apply(use: AnnotationUse, { holder, site, type }: Application): void {
  const { name, targets, repeatable, required, key } = use.type;
  const target: AnnotationTarget = site.kind === 'accessor' ? 'field' : site.kind;
  if (targets && !targets.includes(target))
    throw misuse(`@${name} cannot stand on a ${target}.`, use.source, `It is for a ${targets.join(' or a ')}.`);
  if (!holder)
    throw misuse(
      `@${name} needs decorator metadata, which this compiler does not give.`,
      use.source,
      'Use TypeScript 5.2 or later, or experimentalDecorators.',
    );
  if (!repeatable && placedOn(holder).some((other) => other.use.type.key === key && isSameSite(other.site, site))) {
    throw misuse(`@${name} stands twice in one place.`, use.source, 'Remove one.');
  }
  const missing = required.filter((attribute) => !Object.hasOwn(use.given, attribute));
  if (missing.length > 0) throw misuse(`@${name} needs ${quotedList(missing)}.`, use.source);

  place(holder, { use, site });
  noteDecorator(holder, use.source);
  if (site.method) place(site.method, { use, site });
  if (type) for (const merged of mergeUses([use])) merged.type.mark?.(type, merged.attributes);
}

export function isSameSite(a: Site, b: Site): boolean {
  return a.member === b.member && a.isStatic === b.isStatic && a.index === b.index;
}
