import { pathToFileURL } from 'node:url';
import { loadContext } from 'beanwire';
import { runApplication } from 'beanwire/boot';
import { expect } from 'chai';
import { beans, folderWith, recorder } from '../support/fixtures.js';
import { indexedProject } from '../support/indexed-project.js';

describe('an application that is started from another folder', () => {
  let project;
  before(async () => {
    project = await indexedProject({
      'server.js': 'export class Server {\n/** @type {number | undefined} */ port; }',
      'config/beans.xml': beans(
        '<context:property-placeholder/><bean id="server" class="../server.js#Server" p:port="${port:80}"/>',
      ),
      'application.yml': 'port: 8080',
    });
  });

  it('finds the index in the package of its first source, given as a path or as a URL', async () => {
    for (const source of [project('config/beans.xml'), pathToFileURL(project('config/beans.xml'))])
      expect((await loadContext(source)).getBean('server').port).to.equal(80);
  });

  it('finds its application.yml there', async () => {
    const context = await runApplication(project('config/beans.xml'), { args: [], logger: recorder() });
    const { port } = context.getBean('server');
    await context.close();
    expect(port).to.equal(8080);
  });

  it('looks only where the classpath option says, if that is given', async () => {
    const context = await loadContext(project('config/beans.xml'), { classpath: folderWith({})() });
    expect(context.getBean('server').port).to.equal('80');
  });
});
