import { decode, encode, u32 } from '#horizon/binary/codec';
import type { MemoryHandle } from '#horizon/ipc/handles';
import { codeOf, Result } from '#horizon/result';
import { AmResult } from '#horizon/results/am';
import {
  ControllerSupportArgument,
  ControllerSupportHeader,
  ControllerSupportMode,
  ControllerSupportReply,
  ControllerSupportStatus,
} from '#horizon/sysmodules/am/applet-arguments';
import { NPAD_IDS, NpadId } from '#horizon/sysmodules/hid/npad';
import { IHidServer } from '#horizon/sysmodules/hid/server';
import { npadOffset } from '#horizon/sysmodules/hid/shared-memory';
import { MILLISECOND } from '#horizon/time';
import { AppletKind } from '#proto/input';
import type { System } from '#runtime/system';
import { argumentOf, type Applet, type AppletHost } from './applet';

/** hid hears of a new controller when am does, so am looks a moment later. */
const RECOUNT_DELAY = MILLISECOND;

/** Player 1's first. */
async function connectedNpads(system: System): Promise<number[]> {
  const hid = await system.connect('hid', IHidServer);
  const { resource } = await hid.call('CreateAppletResource', {});
  const memory = (await resource.call('GetSharedMemoryHandle', {})).memory as MemoryHandle;
  const connected: number[] = [];
  for (const npadId of new Set([NpadId.Handheld, ...NPAD_IDS])) {
    const styleSet = decode(u32, await memory.read(npadOffset(npadId), u32.size));
    if (styleSet !== 0) connected.push(npadId);
  }
  for (const held of [memory, resource, hid]) held.close();
  return connected;
}

/** Stays open until as many controllers are connected as the program asks for, or the script cancels. */
export function startControllerSupport(host: AppletHost): Applet {
  const { shell } = host;
  const { system } = shell;
  if (decode(ControllerSupportHeader, argumentOf(host, 0)).mode !== ControllerSupportMode.ShowControllerSupport) {
    system.reportUnimplemented('library applet Controller, other than to connect controllers');
    host.abort(AmResult.AppletLaunchFailed);
    return {};
  }
  const wanted = decode(ControllerSupportArgument, argumentOf(host, 1));
  const [min, max] = wanted.isSinglePlayer ? [1, 1] : [wanted.minPlayers, wanted.maxPlayers];
  system.print(`[controller applet] asks for ${min === max ? min : `${min} to ${max}`} players`);

  let isOpen = true;
  const finish = (status: number, npadIds: number[]): void =>
    host.finish(
      encode(ControllerSupportReply, { status, playerCount: npadIds.length, selectedNpadId: npadIds[0] ?? 0 }),
    );
  const count = async (): Promise<void> => {
    const npadIds = await connectedNpads(system);
    if (!isOpen) return;
    const answer = shell.answers.take(AppletKind.CONTROLLER);
    if (answer?.cancel) finish(ControllerSupportStatus.Canceled, []);
    else if (npadIds.length >= min) finish(ControllerSupportStatus.Done, npadIds.slice(0, max));
  };
  const countSoon = (): void => {
    system.timers.after(RECOUNT_DELAY, () => void count().catch((thrown) => host.abort(Result.of(codeOf(thrown)))));
  };
  countSoon();
  const stopListening = shell.listen(countSoon);
  return {
    stop() {
      isOpen = false;
      stopListening();
    },
  };
}
