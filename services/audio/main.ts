import table from '#horizon/sysmodules/audio/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { AudioController } from './control/audio-controller';
import { CodecController } from './control/codec-controller';
import { ProgramManager } from './control/program-manager';
import { STREAM_KINDS, type StreamKind } from './control/program-controls';
import { Hardware } from './hardware';
import { RendererManager } from './renderer/manager';
import { StreamManager } from './streams/manager';

runSysmodule(table, (system) => {
  const hardware = new Hardware(system);
  const streams = new StreamManager(hardware);
  const renderers = new RendererManager(hardware);
  const controller = new AudioController(hardware);
  const codec = new CodecController(hardware);
  const managerOf =
    (...kinds: StreamKind[]) =>
    () =>
      new ProgramManager(hardware, kinds);
  return {
    'audout:u': () => streams,
    'audin:u': () => streams,
    'audrec:u': () => streams,
    'audren:u': () => renderers,
    audctl: () => controller,
    codecctl: () => codec,
    auddev: () => ({}),
    auddebug: () => ({}),
    'audout:a': managerOf('out'),
    'audin:a': managerOf('in'),
    'audrec:a': managerOf('recorder'),
    'audren:a': managerOf('renderer'),
    'aud:a': managerOf(...STREAM_KINDS),
    'audout:d': managerOf('out'),
    'audin:d': managerOf('in'),
    'audrec:d': managerOf('recorder'),
    'audren:d': managerOf('renderer'),
    'aud:d': managerOf(...STREAM_KINDS),
  };
});
