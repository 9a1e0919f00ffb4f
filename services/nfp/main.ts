import table from '#horizon/sysmodules/nfp/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { Field } from './field';
import { NfcUser } from './nfc-user';
import { NfpUser } from './nfp-user';

runSysmodule(table, (system) => {
  const field = new Field(system);
  const nfp = () => ({ createInterface: () => ({ service: new NfpUser(field, system) }) });
  const nfc = () => ({ createInterface: () => ({ service: new NfcUser(field, system) }) });
  return { 'nfp:user': nfp, 'nfp:sys': nfp, 'nfp:dbg': nfp, 'nfc:user': nfc, 'nfc:sys': nfc, 'nfc:mf:u': () => ({}) };
});
