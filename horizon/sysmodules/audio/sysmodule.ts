import { defineSysmodule } from '../../sysmodule';
import * as control from './control';
import { IAudioRendererManager } from './renderer';
import { IAudioInManager, IAudioOutManager, IFinalOutputRecorderManager } from './streams';

export default defineSysmodule({
  name: 'audio',
  ports: {
    'audout:u': IAudioOutManager,
    'audin:u': IAudioInManager,
    'audrec:u': IFinalOutputRecorderManager,
    'audren:u': IAudioRendererManager,
    audctl: control.IAudioController,
    codecctl: control.ICodecController,
    auddev: control.IAudioSnoopManager,
    auddebug: control.IAudioDebugManager,
    'audout:a': control.IAudioOutManagerForApplet,
    'audin:a': control.IAudioInManagerForApplet,
    'audrec:a': control.IFinalOutputRecorderManagerForApplet,
    'audren:a': control.IAudioRendererManagerForApplet,
    'aud:a': control.IAudioSystemManagerForApplet,
    'audout:d': control.IManagerForDebugger,
    'audin:d': control.IManagerForDebugger,
    'audrec:d': control.IManagerForDebugger,
    'audren:d': control.IManagerForDebugger,
    'aud:d': control.IManagerForDebugger,
  },
});
