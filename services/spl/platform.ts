import { firmware } from '#horizon/firmware';
import type { SeededRandom } from '#horizon/random';
import type { System } from '#runtime/system';
import { AesEngines } from './aes-engines';
import { Config, newestKeyGeneration } from './config';
import { KeyLadder } from './key-ladder';
import { RsaKeyStore } from './rsa-key-store';

/** What all sessions of all ports share. */
export class Platform {
  readonly random: SeededRandom;
  readonly config: Config;
  readonly ladder: KeyLadder;
  readonly engines: AesEngines;
  readonly rsaKeys = new RsaKeyStore();
  bootReason: number | undefined;

  constructor(readonly system: System) {
    const version = system.settings.firmware;
    this.random = system.createRandom('spl');
    this.config = new Config(version);
    this.ladder = new KeyLadder(newestKeyGeneration(version), system.createRandom('spl seals'));
    this.engines = new AesEngines(system.createEvent(), version >= firmware('2.0.0'));
  }
}
