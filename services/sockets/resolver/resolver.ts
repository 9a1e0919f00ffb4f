import { decode, u32BigEndian } from '#horizon/binary/codec';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { AF_INET } from '#horizon/sysmodules/sockets/address';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import { GaiError, HostError, type IResolver } from '#horizon/sysmodules/sockets/resolver';
import { findAddrInfos, findNames, type NameQuery } from './addr-info';
import { discover } from './discovery';
import { describeGaiError, describeHostError, LookupFailure } from './errors';
import type { Names } from './names';
import { readHints, writeAddrInfos, writeHostEntry } from './serialization';

type In = Inputs<typeof IResolver>;
type Out = Outputs<typeof IResolver>;

/** What the plain commands have as parameters, and the WithOptions forms do not. */
interface Request {
  usesNsd?: boolean;
  cancelHandle?: number;
}

type Codes = Pick<LookupFailure, 'gaiError' | 'hostError' | 'errno'>;

const SUCCEEDED: Codes = { gaiError: GaiError.Success, hostError: HostError.Success, errno: 0 };
const NO_ROOM = new LookupFailure(GaiError.Memory, HostError.Internal, Errno.ENOSPC.code);
const NO_BYTES: Uint8Array = new Uint8Array();

async function withCodes<T>(onFailure: T, call: () => Promise<T>): Promise<T & Codes> {
  try {
    return { ...(await call()), ...SUCCEEDED };
  } catch (thrown) {
    if (!(thrown instanceof LookupFailure)) throw thrown;
    return { ...onFailure, ...thrown };
  }
}

/** Each command takes the outputs that its row names. */
function serialized(capacity: number, write: () => Promise<Uint8Array>) {
  const outputsOf = (data: Uint8Array) => ({ entry: data, entries: data, size: data.length });
  return withCodes(outputsOf(NO_BYTES), async () => {
    const data = await write();
    if (data.length > capacity) throw NO_ROOM;
    return outputsOf(data);
  });
}

/** sfdnsres. */
export class Resolver implements Handler<typeof IResolver> {
  constructor(private readonly names: Names) {}

  getHostByNameRequest(input: In['GetHostByNameRequest']): Promise<Out['GetHostByNameRequest']> {
    return this.getHostByNameRequestWithOptions(input);
  }

  getHostByNameRequestWithOptions(
    input: Request & { name: string; entryCapacity: number },
  ): Promise<Out['GetHostByNameRequestWithOptions']> {
    return serialized(input.entryCapacity, async () => writeHostEntry(await this.lookUp(input.name, input)));
  }

  getHostByAddrRequest(input: In['GetHostByAddrRequest']): Promise<Out['GetHostByAddrRequest']> {
    return this.getHostByAddrRequestWithOptions(input);
  }

  getHostByAddrRequestWithOptions(
    input: Request & { address: Uint8Array; family: number; entryCapacity: number },
  ): Promise<Out['GetHostByAddrRequestWithOptions']> {
    const { address, family, entryCapacity, cancelHandle = 0 } = input;
    return serialized(entryCapacity, async () => {
      if (family !== AF_INET) throw new LookupFailure(GaiError.Family, HostError.Internal, Errno.EAFNOSUPPORT.code);
      if (address.length !== u32BigEndian.size)
        throw new LookupFailure(GaiError.Fail, HostError.Internal, Errno.EINVAL.code);
      return writeHostEntry(await this.names.byAddress(decode(u32BigEndian, address), cancelHandle));
    });
  }

  getAddrInfoRequest(input: In['GetAddrInfoRequest']): Promise<Out['GetAddrInfoRequest']> {
    return this.getAddrInfoRequestWithOptions(input);
  }

  getAddrInfoRequestWithOptions(
    input: Request & Omit<In['GetAddrInfoRequestWithOptions'], 'options'>,
  ): Promise<Out['GetAddrInfoRequestWithOptions']> {
    const query = { ...input, hints: readHints(input.hints) };
    return serialized(input.entriesCapacity, async () =>
      writeAddrInfos(await findAddrInfos(query, (name) => this.lookUp(name, input))),
    );
  }

  getNameInfoRequest(input: In['GetNameInfoRequest']): Promise<Out['GetNameInfoRequest']> {
    return this.getNameInfoRequestWithOptions(input);
  }

  getNameInfoRequestWithOptions(input: Request & NameQuery): Promise<Out['GetNameInfoRequestWithOptions']> {
    return withCodes({ host: '', service: '' }, () =>
      findNames(input, (address) => this.names.byAddress(address, input.cancelHandle ?? 0)),
    );
  }

  getHostStringErrorRequest({
    error,
    messageCapacity,
  }: In['GetHostStringErrorRequest']): Out['GetHostStringErrorRequest'] {
    return { message: describeHostError(error).slice(0, messageCapacity - 1) };
  }

  getGaiStringErrorRequest({
    error,
    messageCapacity,
  }: In['GetGaiStringErrorRequest']): Out['GetGaiStringErrorRequest'] {
    return { message: describeGaiError(error).slice(0, messageCapacity - 1) };
  }

  getCancelHandleRequest(): Out['GetCancelHandleRequest'] {
    return { cancelHandle: this.names.createCancelHandle() };
  }

  cancelRequest({ cancelHandle }: In['CancelRequest']): void {
    this.names.cancel(cancelHandle);
  }

  private lookUp(name: string, { usesNsd = true, cancelHandle = 0 }: Request) {
    return this.names.byName(usesNsd ? discover(name) : name, cancelHandle);
  }
}
