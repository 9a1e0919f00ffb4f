import type { Result } from '#horizon/result';
import { SslResult } from '#horizon/results/ssl';
import { Errno } from '#horizon/sysmodules/sockets/errno';

/** By how Node's code for the error ends. */
const TLS_ERRORS: [ending: string, result: Result][] = [
  ['ALERT_UNEXPECTED_MESSAGE', SslResult.AlertUnexpectedMessage],
  ['ALERT_BAD_RECORD_MAC', SslResult.AlertBadRecordMac],
  ['ALERT_HANDSHAKE_FAILURE', SslResult.AlertHandshakeFailure],
  ['ALERT_CERTIFICATE_REQUIRED', SslResult.AlertNoCertificate],
  ['ALERT_BAD_CERTIFICATE', SslResult.AlertBadCertificate],
  ['ALERT_CERTIFICATE_REVOKED', SslResult.AlertCertificateRevoked],
  ['ALERT_CERTIFICATE_EXPIRED', SslResult.AlertCertificateExpired],
  ['ALERT_ILLEGAL_PARAMETER', SslResult.AlertIllegalParameter],
  ['ALERT_UNKNOWN_CA', SslResult.AlertUnknownAuthority],
  ['ALERT_ACCESS_DENIED', SslResult.AlertAccessDenied],
  ['ALERT_DECODE_ERROR', SslResult.AlertDecodeError],
  ['ALERT_PROTOCOL_VERSION', SslResult.AlertProtocolVersion],
  ['ALERT_INSUFFICIENT_SECURITY', SslResult.AlertInsufficientSecurity],
  ['ALERT_INTERNAL_ERROR', SslResult.AlertInternalError],
  ['UNRECOGNIZED_NAME', SslResult.AlertUnrecognizedName],
  ['NO_APPLICATION_PROTOCOL', SslResult.AlertNoApplicationProtocol],
  ['UNSUPPORTED_PROTOCOL', SslResult.AlertProtocolVersion],
  ['BAD_RECORD_MAC', SslResult.BadRecordMac],
  ['_AVAILABLE', SslResult.NoCipher],
  ['ECONNRESET', SslResult.ConnectionClosed],
];

const SOCKET_ERRORS = new Map([
  [Errno.ECONNRESET.code, SslResult.ConnectionReset],
  [Errno.ECONNABORTED.code, SslResult.ConnectionAborted],
  [Errno.EPIPE.code, SslResult.SocketShutDown],
  [Errno.ENETDOWN.code, SslResult.NetworkDown],
  [Errno.ETIMEDOUT.code, SslResult.TimedOut],
  [Errno.ENOTCONN.code, SslResult.SocketNotConnected],
  [Errno.EBADF.code, SslResult.InvalidSocket],
  [Errno.ENOTSOCK.code, SslResult.InvalidSocket],
]);

export function resultOfTlsError({ code = '' }: NodeJS.ErrnoException): Result {
  return TLS_ERRORS.find(([ending]) => code.endsWith(ending))?.[1] ?? SslResult.MalformedData;
}

export function resultOfErrno(errno: number): Result {
  return SOCKET_ERRORS.get(errno) ?? SslResult.SocketError;
}
