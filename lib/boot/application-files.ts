import type { GenericApplicationContext, PropertySourceLoader } from '../index.js';

/** Of two files in one folder, the one with the earlier extension wins. `application.xml` is more likely a bean file. */
const EXTENSIONS = ['properties', 'yml', 'yaml', 'json', 'ini', 'env'];
const FOLDERS = ['config/', ''];

/** Adds `application.*`, and above it `application-PROFILE.*`, to the end of the environment. */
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
  const add = async (stem: string): Promise<void> => {
    for (const folder of FOLDERS) {
      const files = [...extensions].flatMap((extension) =>
        context.getResources(`classpath*:${folder}${stem}.${extension}`),
      );
      for (const { path } of files) sources.addLast(await context.loadPropertySource(path));
    }
  };

  // The base files may say which profiles are active, and then have parts for those. So they are read twice.
  await add('application');
  const active = environment.getActiveProfiles();
  const profiles = active.length > 0 ? active : environment.getDefaultProfiles();
  // What a profile's own file says of the profiles comes too late.
  environment.setActiveProfiles(...active);
  for (const profile of profiles.toReversed()) if (!/[*?/\\]/.test(profile)) await add(`application-${profile}`);
  await add('application');
}
