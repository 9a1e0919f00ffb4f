import { defineResults } from '../result';

export const PmResult = defineResults('pm', 15, { ProcessNotFound: 1 });
