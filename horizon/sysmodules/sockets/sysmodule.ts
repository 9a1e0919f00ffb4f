import { defineSysmodule } from '../../sysmodule';
import { IClient } from './bsd';
import { ILinkConfig, LINKS_PORT } from './links';
import { IManager, IResolver } from './resolver';

export default defineSysmodule({
  name: 'sockets',
  launchNext: true,
  facesHost: true,
  ports: {
    'bsd:u': IClient,
    'bsd:s': IClient,
    sfdnsres: IResolver,
    'nsd:u': IManager,
    'nsd:a': IManager,
    [LINKS_PORT]: ILinkConfig,
  },
});
