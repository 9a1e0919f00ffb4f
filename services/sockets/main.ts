import table from '#horizon/sysmodules/sockets/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { Client } from './bsd/client';
import { Descriptors } from './bsd/descriptors';
import { Host } from './host/host';
import { lazyAir, LinkConfig } from './link-config';
import { Notices } from './notices';
import { Discovery } from './resolver/discovery';
import { Names } from './resolver/names';
import { Resolver } from './resolver/resolver';
import { Network } from './stack/network';

runSysmodule(table, (system) => {
  const notices = new Notices(system);
  const host = new Host(system, notices);
  const network = new Network(system, host);
  const descriptors = new Descriptors();
  const resolver = new Resolver(new Names(host, notices));
  const discovery = new Discovery();
  const openAir = lazyAir(network);
  return {
    'bsd:u': () => new Client(network, descriptors, false),
    'bsd:s': () => new Client(network, descriptors, true),
    sfdnsres: () => resolver,
    'nsd:u': () => discovery,
    'nsd:a': () => discovery,
    'bsd:link': () => new LinkConfig(network, openAir),
  };
});
