import { decode } from '#horizon/binary/codec';
import { Result } from '#horizon/result';
import { AmResult } from '#horizon/results/am';
import {
  ApplicationError,
  ERROR_REPLY_SIZE,
  ErrorHeader,
  ErrorType,
  NormalError,
  ParentalControlsError,
  SystemError,
} from '#horizon/sysmodules/am/applet-arguments';
import { AppletKind } from '#proto/input';
import { argumentOf, type Applet, type AppletHost } from './applet';

function formatCode({ category, number }: { category: number; number: number }): string {
  return `${category}-${String(number).padStart(4, '0')}`;
}

function withMessages(code: string, { message, details }: { message: string; details: string }): string {
  return `${code}: ${message}${details && ` (${details})`}`;
}

function describe(argument: Uint8Array): string {
  const { type, hasErrorCode } = decode(ErrorHeader, argument);
  const { code, result } = decode(NormalError, argument);
  switch (type) {
    case ErrorType.Normal:
      return hasErrorCode ? formatCode(code) : String(Result.of(result));
    case ErrorType.Record:
      return formatCode(code);
    case ErrorType.ParentalControls:
      return String(Result.of(decode(ParentalControlsError, argument).result));
    case ErrorType.System:
      return withMessages(formatCode(code), decode(SystemError, argument));
    case ErrorType.Application: {
      const error = decode(ApplicationError, argument);
      return withMessages(`code ${error.number}`, error);
    }
    default:
      return `a notice of type ${type}`;
  }
}

/** The dialog has one button, so it needs no answer. */
export function startErrorViewer(host: AppletHost): Applet {
  const { system, answers } = host.shell;
  system.print(`[error applet] ${describe(argumentOf(host, 0))}`);
  if (answers.take(AppletKind.ERROR)?.cancel) host.abort(AmResult.LibraryAppletCanceled);
  else host.finish(new Uint8Array(ERROR_REPLY_SIZE));
  return {};
}
