import { u32, u64 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { bytes, mapped } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import {
  applet,
  IAlbumAccessorService,
  IAlbumApplicationService,
  IGNORES_DECODE_OPTION,
  setShimLibraryVersion,
} from './album';
import { ApplicationAlbumEntry, ApplicationData, DecodeOption, ScreenShotAttribute } from './layouts';

const shot = { _attribute: ScreenShotAttribute, _reportOption: u32 };
const pixels = mapped(bytes);
const saved = { entry: ApplicationAlbumEntry };
const NO_ORIENTATION = 'the orientation is not recorded';

export const IScreenShotApplicationService = defineInterface('IScreenShotApplicationService', {
  SetShimLibraryVersion: setShimLibraryVersion,
  SaveScreenShot: missing(201),
  SaveScreenShotEx0: { id: 203, in: { ...shot, ...applet, pixels }, out: saved, partial: NO_ORIENTATION },
  SaveScreenShotEx1: {
    id: 205,
    since: '7.0.0',
    in: { ...shot, ...applet, applicationData: mapped(ApplicationData), pixels },
    out: saved,
    partial: NO_ORIENTATION,
  },
  SaveScreenShotEx2: {
    id: 210,
    since: '6.0.0',
    in: { ...shot, _appletResourceUserId: u64, _users: mapped(bytes), pixels },
    out: saved,
    partial: 'the orientation and the list of users are not recorded',
  },
});

export const IDecoderControlService = defineInterface('IDecoderControlService', {
  DecodeJpeg: {
    id: 3001,
    in: { width: u32, height: u32, _option: DecodeOption, jpeg: mapped(bytes) },
    out: { pixels },
    partial: IGNORES_DECODE_OPTION,
  },
  ShrinkJpeg: missing(4001),
  ShrinkJpegEx: missing(4002),
});

const IScreenShotControlService = defineInterface('IScreenShotControlService', {
  CaptureRawImageWithTimeout: missing(2),
  OpenRawScreenShotReadStream: missing(1201),
  CloseRawScreenShotReadStream: missing(1202),
  ReadRawScreenShotReadStream: missing(1203),
  CaptureJpegScreenShot: missing(1204),
});

const IAlbumControlService = defineInterface('IAlbumControlService', {
  SetShimLibraryVersion: missing(33),
  NotifyAlbumStorageIsAvailable: missing(2001),
  NotifyAlbumStorageIsUnavailable: missing(2002),
  RegisterAppletResourceUserId: missing(2011),
  UnregisterAppletResourceUserId: missing(2012),
  GetApplicationIdFromAruid: missing(2013),
  CheckApplicationIdRegistered: missing(2014),
  GenerateCurrentAlbumFileId: missing(2101),
  GenerateApplicationAlbumEntry: missing(2102),
  SaveAlbumScreenShotFile: missing(2201),
  SaveAlbumScreenShotFileEx: missing(2202),
  SetOverlayScreenShotThumbnailData: missing(2301),
  SetOverlayMovieThumbnailData: missing(2302),
  OpenControlSession: missing(60001),
});

export default defineSysmodule({
  name: 'caps',
  ports: {
    'caps:a': IAlbumAccessorService,
    'caps:u': IAlbumApplicationService,
    'caps:su': IScreenShotApplicationService,
    'caps:dc': IDecoderControlService,
    'caps:sc': IScreenShotControlService,
    'caps:c': IAlbumControlService,
  },
});
