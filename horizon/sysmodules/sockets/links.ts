// How nifm and ldn configure network interfaces. The console's own port for this, bsdcfg, is undocumented, so this
// one is Atoll's.
import { byteArray, u32 } from '../../binary/codec';
import { defineInterface } from '../../ipc/interface';

export const LINKS_PORT = 'bsd:link';

export const ILinkConfig = defineInterface('ILinkConfig', {
  /** The address 0 takes the link down. */
  SetInternetLink: { id: 0, in: { address: u32, mask: u32 } },
  /** Lasts until it is detached, or the session closes. */
  AttachLocalLink: { id: 1, in: { address: u32, mask: u32, networkId: byteArray(24) } },
  DetachLocalLink: { id: 2 },
  /** Breaks the connections to a console that has left the local network. */
  DropLocalPeer: { id: 3, in: { address: u32 } },
});
