import { scratch } from '../harness/atoll';
import { buildGuest } from '../harness/guests';
import { exefsOf, type NpdmOptions } from '../harness/packaging';

/** A guest of this folder as an exefs folder: unlike an NRO, it has its heap to itself and an NPDM of its own. */
export async function exefsFolder(name: string, npdm?: NpdmOptions): Promise<string> {
  return scratch(exefsOf(await buildGuest(`test/svc/${name}.c`), npdm));
}
