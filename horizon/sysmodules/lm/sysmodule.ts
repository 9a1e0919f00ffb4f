import { u32 } from '../../binary/codec';
import { defineInterface } from '../../ipc/interface';
import { auto, bytes, clientProcessId, object } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';

export const ILogger = defineInterface('ILogger', {
  Log: { id: 0, in: { packet: auto(bytes) } },
  SetDestination: {
    id: 1,
    since: '3.0.0',
    in: { destinations: u32 },
    partial: 'Every destination is the terminal and guest.log',
  },
});

export const ILogService = defineInterface('ILogService', {
  OpenLogger: { id: 0, in: { _processId: clientProcessId }, out: { logger: object(ILogger) } },
});

export default defineSysmodule({ name: 'lm', ports: { lm: ILogService } });
