import table from '#horizon/sysmodules/caps/sysmodule';
import { localSecondsIn } from '#horizon/sysmodules/fs/local-time';
import { programIdOf } from '#horizon/sysmodules/ns/control-data';
import { openSdCard } from '#runtime/sd-card';
import { runSysmodule } from '#runtime/sysmodule';
import { AccessorService } from './accessor-service';
import { Album } from './album';
import { ApplicationService } from './application-service';
import { DecoderService } from './decoder-service';
import { dateTimeAt } from './file-names';
import { ScreenShotService } from './screen-shot-service';

runSysmodule(table, (system) => {
  const album = new Album(() => openSdCard(system));
  const applicationId = programIdOf(system.settings.program);
  const localSeconds = localSecondsIn(system.settings.timezone);
  return {
    'caps:a': () => new AccessorService(album),
    'caps:u': () => new ApplicationService(album, applicationId),
    'caps:su': () => new ScreenShotService(album, applicationId, () => dateTimeAt(localSeconds(system.dateMs))),
    'caps:dc': () => new DecoderService(),
    'caps:sc': () => ({}),
    'caps:c': () => ({}),
  };
});
