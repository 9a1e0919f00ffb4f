import { bool, s32, u32 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { list, mapped, pointer } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import { IFactorySettingsServer } from './factory-settings';
import { LanguageCodeField } from './languages';
import { DeviceNickName, ISystemSettingsServer } from './system-settings';

export const ISettingsServer = defineInterface('ISettingsServer', {
  GetLanguageCode: { id: 0, out: { language: LanguageCodeField } },
  GetAvailableLanguageCodes: { id: 1, out: { count: s32, languages: pointer(list(LanguageCodeField)) } },
  MakeLanguageCode: { id: 2, since: '4.0.0', in: { index: s32 }, out: { language: LanguageCodeField } },
  GetAvailableLanguageCodeCount: { id: 3, out: { count: s32 } },
  GetRegionCode: { id: 4, out: { region: u32 } },
  GetAvailableLanguageCodes2: {
    id: 5,
    since: '4.0.0',
    out: { count: s32, languages: mapped(list(LanguageCodeField)) },
  },
  GetAvailableLanguageCodeCount2: { id: 6, since: '4.0.0', out: { count: s32 } },
  GetKeyCodeMap: missing(7),
  GetQuestFlag: { id: 8, since: '5.0.0', out: { value: bool } },
  GetKeyCodeMap2: missing(9),
  GetFirmwareVersionForDebug: missing(10),
  GetDeviceNickName: { id: 11, since: '10.1.0', out: { nickname: mapped(DeviceNickName) } },
});

export default defineSysmodule({
  name: 'settings',
  ports: { set: ISettingsServer, 'set:sys': ISystemSettingsServer, 'set:cal': IFactorySettingsServer },
});
