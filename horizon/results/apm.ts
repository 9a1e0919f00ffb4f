import { defineResults } from '../result';

export const ApmResult = defineResults('apm', 148, {
  InvalidParameters: 1,
});
