import { decode, encode } from '#horizon/binary/codec';
import { SUCCESS } from '#horizon/result';
import { PlayerSelectResult } from '#horizon/results/player-select';
import { AmResult } from '#horizon/results/am';
import { DEFAULT_USER, NO_USER } from '#horizon/sysmodules/account/users';
import { PlayerSelectArgument, PlayerSelectMode, PlayerSelectReply } from '#horizon/sysmodules/am/applet-arguments';
import { AppletKind } from '#proto/input';
import { argumentOf, type Applet, type AppletHost } from './applet';

/** The console has one user, who is chosen unless the script cancels or the program rules them out. */
export function startPlayerSelect(host: AppletHost): Applet {
  const { system, answers } = host.shell;
  const { mode, excludedUsers } = decode(PlayerSelectArgument, argumentOf(host, 0));
  if (mode !== PlayerSelectMode.UserSelector) {
    system.reportUnimplemented('library applet PlayerSelect, other than to select a user');
    host.abort(AmResult.AppletLaunchFailed);
    return {};
  }
  const isCanceled = answers.take(AppletKind.USER)?.cancel || excludedUsers.includes(DEFAULT_USER.uid);
  system.print(`[user applet] ${isCanceled ? 'canceled' : `selected ${DEFAULT_USER.nickname}`}`);
  const reply = isCanceled
    ? { result: PlayerSelectResult.CanceledByUser.code, uid: NO_USER }
    : { result: SUCCESS, uid: DEFAULT_USER.uid };
  host.finish(encode(PlayerSelectReply, reply));
  return {};
}
