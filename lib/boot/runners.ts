import { BeansError, orderOf, type GenericApplicationContext } from '../index.js';
import { ApplicationArguments } from './application-arguments.js';
import { ApplicationRunner, CommandLineRunner } from './contracts.js';

/** Runs both kinds of runner in one order, each after the one before has finished. */
export async function callRunners(context: GenericApplicationContext): Promise<void> {
  if (!context.isActive()) return;
  const args = context.getBean('applicationArguments', ApplicationArguments);
  const structured = await context.getBeansOfTypeAsync(ApplicationRunner);
  const plain = await context.getBeansOfTypeAsync(CommandLineRunner);
  const definitionOf = (name: string) =>
    context.containsBeanDefinition(name) ? context.getBeanDefinition(name) : undefined;
  const names = context
    .getBeanNamesForType(Object)
    .filter((name) => (structured.has(name) || plain.has(name)) && !name.startsWith('scopedTarget.'));
  const rankOf = (name: string): number =>
    definitionOf(name)?.order ?? orderOf(structured.get(name) ?? plain.get(name));
  for (const name of names.sort((a, b) => rankOf(a) - rankOf(b))) {
    if (!context.isActive()) return;
    try {
      await (structured.has(name) ? structured.get(name)?.run(args) : plain.get(name)?.run(...args.sourceArgs));
    } catch (cause) {
      const message = `'${name}' failed in run: ${cause instanceof Error ? cause.message : String(cause)}`;
      throw BeansError.of({ code: 'creation-failed', message, source: definitionOf(name)?.source, cause });
    }
  }
}
