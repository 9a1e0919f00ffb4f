import { defineResults } from '../result';

export const SmResult = defineResults('sm', 21, {
  OutOfProcesses: 1,
  InvalidClient: 2,
  OutOfSessions: 3,
  AlreadyRegistered: 4,
  OutOfServices: 5,
  InvalidServiceName: 6,
  NotRegistered: 7,
  NotAllowed: 8,
});
