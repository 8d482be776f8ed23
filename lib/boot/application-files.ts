import { BeansError, type GenericApplicationContext, type PropertySourceLoader } from '../index.js';

/** Of two files in one folder, the one with the earlier extension wins. `application.xml` is more likely a bean file. */
const EXTENSIONS = ['properties', 'yml', 'yaml', 'json', 'ini', 'env'];
const ACTIVE_PROFILES = 'spring.profiles.active';
const FOLDERS = ['config/', ''];

/** Adds `application.*`, and above it `application-PROFILE.*`, below the variables and above the files of a parent context. */
export async function addApplicationFiles(
  context: GenericApplicationContext,
  loaders: readonly PropertySourceLoader[],
): Promise<void> {
  const environment = context.getEnvironment();
  const sources = environment.getPropertySources();
  const extensions = new Set([
    ...EXTENSIONS,
    ...loaders.flatMap((loader) => loader.getFileExtensions()).map((each) => each.replace(/^\./, '')),
  ]);
  const ofParent = [...(context.getParent()?.getEnvironment().getPropertySources() ?? [])];
  const inherited = new Map(
    ofParent
      .slice(ofParent.findIndex(({ name }) => name === 'systemProperties') + 1)
      .map((source) => [source.name, source]),
  );
  const add = async (stem: string): Promise<void> => {
    for (const folder of FOLDERS) {
      const files = [...extensions].flatMap((extension) =>
        context.getResources(`classpath*:${folder}${stem}.${extension}`),
      );
      for (const { path } of files) {
        const source = await context.loadPropertySource(path);
        if (stem !== 'application' && (source.getProperty(ACTIVE_PROFILES) ?? null) !== null) {
          throw BeansError.of({
            code: 'bad-profile',
            message: `A profile's own file cannot set '${ACTIVE_PROFILES}': the files have been chosen by then.`,
            source: source.getPropertySource?.(ACTIVE_PROFILES),
            hint: 'Set it in application.*, in a variable or in an argument.',
          });
        }
        sources.addLast(source);
        inherited.delete(source.name);
      }
    }
    for (const source of inherited.values()) sources.addLast(source);
  };

  // The base files may say which profiles are active, and then have parts for those. So they are read twice.
  await add('application');
  const active = environment.getActiveProfiles();
  const profiles = active.length > 0 ? active : environment.getDefaultProfiles();
  // What is read from here on has no say in the profiles.
  environment.setActiveProfiles(...active);
  for (const profile of profiles.toReversed()) if (!/[*?/\\]/.test(profile)) await add(`application-${profile}`);
  await add('application');
}
