import { defineResults } from '../result';

export const RoResult = defineResults('ro', 22, {
  AlreadyLoaded: 3,
  InvalidNro: 4,
  InvalidNrr: 6,
  TooManyNro: 7,
  TooManyNrr: 8,
  NotAuthorized: 9,
  InvalidAddress: 1025,
  InvalidSize: 1026,
  NotLoaded: 1028,
  NotRegistered: 1029,
  InvalidSession: 1030,
  InvalidProcess: 1031,
});
