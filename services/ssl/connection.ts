import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { codeOf } from '#horizon/result';
import { SslResult } from '#horizon/results/ssl';
import { PollEvent } from '#horizon/sysmodules/sockets/constants';
import type { ISslConnection } from '#horizon/sysmodules/ssl/connection';
import {
  AlpnState,
  ConnectionOption,
  IoMode,
  RenegotiationMode,
  SessionCacheMode,
  SslPollEvent,
  VerifyOption,
} from '#horizon/sysmodules/ssl/types';
import { MILLISECOND } from '#horizon/time';
import type { SslContext } from './context';
import { Handshake } from './handshake';
import { packChain } from './pki/buffers';
import { attempt } from './pki/import';
import { ConnectionSettings, isOneOf } from './settings';
import { BsdSocket } from './tls/bsd-socket';
import type { Channel, Patience } from './tls/channel';

type In = Inputs<typeof ISslConnection>;
type Out = Outputs<typeof ISslConnection>;

const MAX_EXPORT_SIZE = 0xfffe;

export class SslConnection implements Handler<typeof ISslConnection> {
  private readonly settings: ConnectionSettings;
  private clientFd: number | undefined;
  private socket: BsdSocket | undefined;
  private handshake: Handshake | undefined;
  private isVerifyErrorTaken = false;
  private isDisposed = false;

  constructor(private readonly context: SslContext) {
    context.library.connections.take();
    context.connectionCount++;
    this.settings = new ConnectionSettings(context.client, context.library.system.settings.firmware);
  }

  async setSocketDescriptor({ fd }: In['SetSocketDescriptor']): Promise<Out['SetSocketDescriptor']> {
    if (this.clientFd !== undefined) throw SslResult.SocketAlreadySet;
    this.clientFd = fd;
    try {
      this.socket = await BsdSocket.duplicate(await this.context.library.bsd(), fd);
    } finally {
      if (!this.socket) this.clientFd = undefined;
    }
    if (this.isDisposed) await this.socket.close();
    return { fdToClose: this.settings.flags.has(ConnectionOption.DoNotCloseSocket) ? -1 : fd };
  }

  getSocketDescriptor(): Out['GetSocketDescriptor'] {
    if (this.clientFd === undefined) throw SslResult.NoSocket;
    return { fd: this.clientFd };
  }

  setHostName({ name }: In['SetHostName']): void {
    this.settings.setHostName(name);
  }

  getHostName({ nameCapacity }: In['GetHostName']): Out['GetHostName'] {
    const name = this.settings.hostName;
    if (name.length > nameCapacity) throw SslResult.BufferTooShort;
    return { name, length: name.length };
  }

  setVerifyOption({ options }: In['SetVerifyOption']): void {
    this.settings.setVerifyOptions(options);
  }

  getVerifyOption(): Out['GetVerifyOption'] {
    return { options: this.settings.verifyOptions };
  }

  setIoMode({ mode }: In['SetIoMode']): void {
    this.demandSocket();
    if (!isOneOf(IoMode, mode)) throw SslResult.InvalidIoMode;
    this.settings.ioMode = mode;
  }

  getIoMode(): Out['GetIoMode'] {
    return { mode: this.settings.ioMode };
  }

  doHandshake(): Promise<void> {
    const { settings } = this;
    const socket = this.demandSocket();
    if (settings.verifyOptions & VerifyOption.HostName && !settings.hostName) throw SslResult.NoHostName;
    return (this.handshake ??= new Handshake(this.context, settings, socket)).proceed(this.patience());
  }

  async doHandshakeGetServerCert(input: In['DoHandshakeGetServerCert']): Promise<Out['DoHandshakeGetServerCert']> {
    await this.doHandshake();
    const outputs = this.serverCertificates();
    if (outputs.size > input.certificatesCapacity) throw SslResult.CertificateBufferTooShort;
    return outputs;
  }

  getNeededServerCertBufferSize(): Out['GetNeededServerCertBufferSize'] {
    return this.serverCertificates();
  }

  getVerifyCertError(): void {
    const [error] = this.handshake?.errors ?? [];
    if (!error || this.isVerifyErrorTaken) return;
    this.isVerifyErrorTaken = true;
    throw error;
  }

  getVerifyCertErrors({ errorsCapacity }: In['GetVerifyCertErrors']): Out['GetVerifyCertErrors'] {
    const errors = (this.handshake?.errors ?? []).map(({ code }) => code);
    return { errors, writtenCount: Math.min(errors.length, errorsCapacity), totalCount: errors.length };
  }

  read({ dataCapacity }: In['Read']): Promise<Out['Read']> {
    return this.receive(dataCapacity, false);
  }

  peek({ dataCapacity }: In['Peek']): Promise<Out['Peek']> {
    return this.receive(dataCapacity, true);
  }

  async write({ data }: In['Write']): Promise<Out['Write']> {
    const channel = this.demandChannel();
    if (data.length === 0) throw SslResult.EmptyBuffer;
    return { size: await channel.write(data, this.patience()) };
  }

  pending(): Out['Pending'] {
    this.demandSocket();
    return { size: this.handshake?.isAccepted ? this.handshake.channel.engine.plaintext.size : 0 };
  }

  async poll({ events: wanted, timeoutMs }: In['Poll']): Promise<Out['Poll']> {
    const socket = this.demandSocket();
    const timeoutNs = timeoutMs * MILLISECOND;
    const events = this.handshake?.isAccepted
      ? await this.handshake.channel.poll(wanted, this.context.library.system.now + timeoutNs)
      : await pollDuringHandshake(socket, wanted, timeoutNs, this.handshake !== undefined);
    if (events === 0) throw SslResult.TimedOut;
    return { events };
  }

  setSessionCacheMode({ mode }: In['SetSessionCacheMode']): void {
    this.demandSocket();
    if (!isOneOf(SessionCacheMode, mode)) throw SslResult.InvalidSessionCacheMode;
    this.settings.sessionCacheMode = mode;
  }

  getSessionCacheMode(): Out['GetSessionCacheMode'] {
    this.demandSocket();
    return { mode: this.settings.sessionCacheMode };
  }

  flushSessionCache(): void {
    this.demandSocket();
    this.context.library.sessions.flush(this.settings.hostName);
  }

  setRenegotiationMode({ mode }: In['SetRenegotiationMode']): void {
    this.demandSocket();
    if (!isOneOf(RenegotiationMode, mode)) throw SslResult.InvalidRenegotiationMode;
    this.settings.renegotiationMode = mode;
  }

  getRenegotiationMode(): Out['GetRenegotiationMode'] {
    this.demandSocket();
    return { mode: this.settings.renegotiationMode };
  }

  setOption({ option, isOn }: In['SetOption']): void {
    if (option === ConnectionOption.DoNotCloseSocket && this.clientFd !== undefined) throw SslResult.SocketAlreadySet;
    this.settings.setFlag(option, isOn);
  }

  getOption({ option }: In['GetOption']): Out['GetOption'] {
    return { isOn: this.settings.getFlag(option) };
  }

  getCipherInfo(): Out['GetCipherInfo'] {
    const { cipher = '', protocol = '' } = this.demandChannel().engine.agreement ?? {};
    return { info: { cipher, protocol } };
  }

  setNextAlpnProto({ protocols }: In['SetNextAlpnProto']): void {
    this.demandSocket();
    this.settings.setAlpnProtocols(protocols);
  }

  getNextAlpnProto({ protocolCapacity }: In['GetNextAlpnProto']): Out['GetNextAlpnProto'] {
    this.demandSocket();
    const protocol = this.handshake?.channel.engine.agreement?.applicationProtocol ?? '';
    if (protocol.length > protocolCapacity) throw SslResult.BufferTooShort;
    return { state: protocol ? AlpnState.Negotiated : AlpnState.NoSupport, length: protocol.length, protocol };
  }

  setPrivateOptionOld({ option, isOn }: In['SetPrivateOptionOld']): void {
    this.settings.setPrivateOption(option, Number(isOn));
  }

  setPrivateOption({ option, value }: In['SetPrivateOption']): void {
    this.settings.setPrivateOption(option, value);
  }

  exportKeyingMaterial({ label, context, materialCapacity }: In['ExportKeyingMaterial']): Out['ExportKeyingMaterial'] {
    const { tls } = this.demandChannel().engine;
    if (!label || materialCapacity === 0) throw SslResult.EmptyBuffer;
    if (Math.max(context.length, materialCapacity) > MAX_EXPORT_SIZE) throw SslResult.InvalidArgument;
    // No context gives other keys than an empty one. Node allows it, though its types do not.
    const given = (context.length > 0 ? Buffer.from(context) : undefined) as Buffer;
    const material = attempt(() => tls.exportKeyingMaterial(materialCapacity, label, given));
    if (!material) throw SslResult.InvalidArgument;
    return { material };
  }

  setIoTimeout({ timeoutMs }: In['SetIoTimeout']): void {
    this.settings.ioTimeoutMs = timeoutMs;
  }

  getIoTimeout(): Out['GetIoTimeout'] {
    return { timeoutMs: this.settings.ioTimeoutMs };
  }

  dispose(): void {
    this.isDisposed = true;
    this.context.connectionCount--;
    this.release().catch(codeOf);
  }

  /** The connection counts against the limit until its peer has taken all that was written. */
  private async release(): Promise<void> {
    const { socket } = this;
    try {
      await this.handshake?.channel.close();
      await socket?.close();
    } finally {
      this.context.library.connections.giveBack();
    }
  }

  private async receive(capacity: number, isPeek: boolean): Promise<Out['Read']> {
    const channel = this.demandChannel();
    if (capacity === 0) throw SslResult.EmptyBuffer;
    const data = await channel.read(capacity, isPeek, this.patience());
    return { data, size: data.length };
  }

  private serverCertificates(): Out['DoHandshakeGetServerCert'] {
    const { verifyOptions, flags } = this.settings;
    const chain = this.handshake?.credentials?.chain.map(({ raw }) => raw) ?? [];
    const [leaf] = chain;
    if (!leaf || !(verifyOptions & VerifyOption.PeerCa)) return { certificates: new Uint8Array(), size: 0, count: 0 };
    if (!flags.has(ConnectionOption.GetServerCertChain)) return { certificates: leaf, size: leaf.length, count: 1 };
    const certificates = packChain(chain);
    return { certificates, size: certificates.length, count: chain.length };
  }

  private patience(): Patience {
    const { now } = this.context.library.system;
    if (this.settings.ioMode === IoMode.NonBlocking) return { deadline: now, expiry: SslResult.WouldBlock };
    return { deadline: now + this.settings.ioTimeoutMs * MILLISECOND, expiry: SslResult.TimedOut };
  }

  private demandSocket(): BsdSocket {
    if (!this.socket) throw SslResult.NoSocket;
    return this.socket;
  }

  private demandChannel(): Channel {
    this.demandSocket();
    if (!this.handshake?.isAccepted) throw SslResult.NoHandshake;
    return this.handshake.channel;
  }
}

/** A client speaks first. After that, a handshake goes on only when the server answers, whatever the guest waits for. */
async function pollDuringHandshake(
  socket: BsdSocket,
  wanted: number,
  timeoutNs: number,
  hasBegun: boolean,
): Promise<number> {
  const events = await socket.poll(hasBegun ? PollEvent.In : PollEvent.Out, timeoutNs);
  if (events & (PollEvent.Error | PollEvent.Invalid)) return SslPollEvent.Except;
  return events ? wanted & (SslPollEvent.Read | SslPollEvent.Write) : 0;
}
