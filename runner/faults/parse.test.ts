import { expect, test } from 'vitest';
import { parseFault } from './parse';

test.each([
  [
    'fs.Write,error=2002-0030,when=3',
    { target: 'fs', command: 'Write', action: { $case: 'error', value: 0x3c02 }, first: 3, last: 3 },
  ],
  [
    'FS.ifile.read, Error = pathnotfound',
    { interface: 'IFile', command: 'Read', action: { value: 0x202 }, first: 1, last: 0 },
  ],
  ['fsp-srv.*,error=0x202,when=2..5', { target: 'fsp-srv', command: '', action: { value: 0x202 }, first: 2, last: 5 }],
  [
    'bsd:u.Recv,errno=econnreset,when=3+',
    { target: 'bsd:u', action: { $case: 'errno', value: 104 }, first: 3, last: 0 },
  ],
  ['svc.SetHeapSize,error=OutOfMemory', { target: 'svc', action: { value: 0xd001 } }],
  ['ssl,crash,after=2s,chance=0.1', { command: '', action: { $case: 'crash' }, afterNs: 2e9, chance: 0.1 }],
  ['hid.*,delay=500ms', { action: { $case: 'delayNs', value: 5e8 } }],
  ['fs.Read,truncate=0', { action: { $case: 'truncate', value: 0 } }],
])('%s', (text, rule) => {
  expect(parseFault(text)).toMatchObject({ ...rule, text });
});

test.each([
  ['fs.Wirte,hang', 'no command in fs named "Wirte"; the nearest are Write'],
  ['soket.*,hang', /the nearest are .*sockets/],
  ['svc.SetHeepSize,hang', 'the nearest are SetHeapSize'],
  ['fs.Write', 'give a target and an action'],
  ['fs.Write,eror=1', 'the nearest are error'],
  ['fs.Write,error=fs.PathNotFund', 'the nearest are fs.PathNotFound'],
  ['fs.Write,error=2000-0000', 'not the code of a failure'],
  ['fs.Write,error', 'error needs a value'],
  ['fs.Write,hang=1', 'hang takes no value'],
  ['fs.Write,errno=5', 'errno cannot be done to fs.Write'],
  ['fs.DeleteFile,truncate=1', 'truncate cannot be done'],
  ['svc.SleepThread,error=1', 'error cannot be done'],
  ['sm.*,crash', 'crash cannot be done'],
  ['fs.Write,hang,when=0', 'counts calls from 1'],
  ['fs.Write,hang,when=5..2', 'counts calls from 1'],
  ['fs.Write,hang,when=1,when=2', 'when is given twice'],
  ['fs.Write,hang,chance=2', 'at most 1'],
  ['fs.Write,delay=5', 'with its unit'],
  ['mine.1,hang', 'no sysmodule or port "mine"'],
])('%s is refused', (text, complaint) => {
  expect(() => parseFault(text)).toThrow(complaint);
});

test("a homebrew sysmodule's port takes commands by number", () => {
  expect(parseFault('mine.1,hang', { allowsAnyPort: true })).toMatchObject({ target: 'mine', command: '1' });
});
