import path from 'node:path';
import { SECOND } from '#horizon/time';
import { buildGuest } from '../../deploy/build/guest.js';
import { parseInputScript } from '../../runner/input-script/parse';
import type { Assignment, Judge } from '../../runner/run/venue';
