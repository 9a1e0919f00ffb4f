import { decodeText } from '#horizon/binary/codec';
import { firmware, type Firmware } from '#horizon/firmware';
import { SslResult } from '#horizon/results/ssl';
import {
  ConnectionOption,
  IoMode,
  PrivateOption,
  RenegotiationMode,
  SessionCacheMode,
  VerifyOption,
} from '#horizon/sysmodules/ssl/types';
import type { ClientSettings } from './context';
import { CIPHER_SUITES } from './tls/secure-contexts';

const MAX_HOST_NAME_SIZE = 0xff;
const MAX_ALPN_SIZE = 0x1000;
const DEFAULT_IO_TIMEOUT_MS = 300_000;
const DEFAULT_VERIFY_OPTIONS = VerifyOption.PeerCa | VerifyOption.HostName;
const NEEDED_FOR_EV = VerifyOption.PeerCa | VerifyOption.DateCheck;
const KNOWN_VERIFY_OPTIONS = Object.values(VerifyOption).reduce<number>((all, option) => all | option, 0);
/** What clients announce from 5.0.0, when the default checks became compulsory. */
const STRICT_INTERFACE_VERSION = 2;

const OPTIONS_SINCE = new Map<number, Firmware>([
  [ConnectionOption.DoNotCloseSocket, 0],
  [ConnectionOption.GetServerCertChain, firmware('3.0.0')],
  [ConnectionOption.SkipDefaultVerify, firmware('5.0.0')],
  [ConnectionOption.EnableAlpn, firmware('9.0.0')],
]);

export function isOneOf(values: Record<string, number>, value: number): boolean {
  return Object.values(values).includes(value);
}

/** What a guest chooses for a connection, and the rules for choosing. */
export class ConnectionSettings {
  hostName = '';
  verifyOptions: number = DEFAULT_VERIFY_OPTIONS;
  ioMode: number = IoMode.Blocking;
  ioTimeoutMs = DEFAULT_IO_TIMEOUT_MS;
  sessionCacheMode: number = SessionCacheMode.SessionId;
  renegotiationMode: number = RenegotiationMode.Secure;
  alpnProtocols: Uint8Array | undefined;
  cipher: string | undefined;
  /** The ConnectionOptions that are on. */
  readonly flags = new Set<number>();

  constructor(
    private readonly client: ClientSettings,
    private readonly version: Firmware,
  ) {}

  setHostName(name: Uint8Array): void {
    if (name.length > MAX_HOST_NAME_SIZE) throw SslResult.HostNameTooLong;
    const text = decodeText(name);
    if (!/^[!-~]*$/.test(text)) throw SslResult.InvalidArgument;
    this.hostName = text;
  }

  setVerifyOptions(options: number): void {
    const { interfaceVersion, allowsDisablingVerification } = this.client;
    const mayRelax =
      interfaceVersion < STRICT_INTERFACE_VERSION ||
      allowsDisablingVerification ||
      this.flags.has(ConnectionOption.SkipDefaultVerify);
    const needed = (mayRelax ? 0 : DEFAULT_VERIFY_OPTIONS) | (options & VerifyOption.EvPolicyOid ? NEEDED_FOR_EV : 0);
    if (options & ~KNOWN_VERIFY_OPTIONS || (options & needed) !== needed) throw SslResult.InvalidOption;
    this.verifyOptions = options;
  }

  getFlag(option: number): boolean {
    if (this.version < (OPTIONS_SINCE.get(option) ?? Infinity)) throw SslResult.InvalidOption;
    return this.flags.has(option);
  }

  setFlag(option: number, isOn: boolean): void {
    if (this.getFlag(option) && !isOn) this.flags.delete(option);
    if (isOn) this.flags.add(option);
  }

  /** Each name follows its length. */
  setAlpnProtocols(list: Uint8Array): void {
    let end = 0;
    for (let length = list[0]; length; length = list[end]) end += 1 + length;
    if (end === 0 || end > Math.min(list.length, MAX_ALPN_SIZE)) throw SslResult.InvalidArgument;
    this.alpnProtocols = new Uint8Array(list.subarray(0, end));
  }

  setPrivateOption(option: number, value: number): void {
    if (option === PrivateOption.DtlsSession && value === 0) return;
    if (option !== PrivateOption.SetCipher) throw SslResult.InvalidOption;
    if (!CIPHER_SUITES.has(value)) throw SslResult.NoCipher;
    this.cipher = CIPHER_SUITES.get(value);
  }
}
