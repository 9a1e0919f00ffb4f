import { defineResults } from '../result';

export const AccountResult = defineResults('account', 124, {
  InvalidUserId: 20,
  InvalidArrayLength: 32,
  ApplicationInfoAlreadyInitialized: 41,
  UserNotExist: 100,
});
