import { firmware, type Firmware } from '#horizon/firmware';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { SettingsResult } from '#horizon/results/settings';
import { LANGUAGE_CODES } from '#horizon/sysmodules/settings/languages';
import type { ISettingsServer } from '#horizon/sysmodules/settings/sysmodule';
import type { Values } from './values';

type In = Inputs<typeof ISettingsServer>;
type Out = Outputs<typeof ISettingsServer>;

/** The first list stayed as it was at launch, since programs of that time have no room for more. */
const LAUNCH_LANGUAGES = LANGUAGE_CODES.slice(0, LANGUAGE_CODES.indexOf('zh-Hans'));

const BRAZILIAN_SINCE = firmware('10.1.0');

function listed(codes: string[], capacity: number): Out['GetAvailableLanguageCodes'] {
  const languages = codes.slice(0, capacity);
  return { count: languages.length, languages };
}

export class SettingsServer implements Handler<typeof ISettingsServer> {
  private readonly languages: string[];

  constructor(
    private readonly values: Values,
    version: Firmware,
  ) {
    this.languages = LANGUAGE_CODES.filter((code) => code !== 'pt-BR' || version >= BRAZILIAN_SINCE);
  }

  getLanguageCode(): Out['GetLanguageCode'] {
    return { language: this.values.language };
  }

  getAvailableLanguageCodes({ languagesCapacity }: In['GetAvailableLanguageCodes']): Out['GetAvailableLanguageCodes'] {
    return listed(LAUNCH_LANGUAGES, languagesCapacity);
  }

  getAvailableLanguageCodes2(input: In['GetAvailableLanguageCodes2']): Out['GetAvailableLanguageCodes2'] {
    return listed(this.languages, input.languagesCapacity);
  }

  getAvailableLanguageCodeCount(): Out['GetAvailableLanguageCodeCount'] {
    return { count: LAUNCH_LANGUAGES.length };
  }

  getAvailableLanguageCodeCount2(): Out['GetAvailableLanguageCodeCount2'] {
    return { count: this.languages.length };
  }

  makeLanguageCode({ index }: In['MakeLanguageCode']): Out['MakeLanguageCode'] {
    const language = this.languages[index];
    if (!language) throw SettingsResult.InvalidLanguage;
    return { language };
  }

  getRegionCode(): Out['GetRegionCode'] {
    return { region: this.values.region };
  }

  getQuestFlag(): Out['GetQuestFlag'] {
    return { value: this.values.plain.QuestFlag };
  }

  getDeviceNickName(): Out['GetDeviceNickName'] {
    return { nickname: this.values.nickname };
  }
}
