// Control flow, and the instructions by which threads work together.
import { row, type Fields } from '../encoding';
import { CONDITIONS, SHUFFLES, SOURCE_PREDICATE, VOTES } from '../modifiers';

const CONDITIONAL: Fields = { condition: [0, 5, CONDITIONS] };
/** `indirect` takes the target from a constant buffer. */
const RELATIVE: Fields = { offset: [20, 24], indirect: 5 };
const ABSOLUTE: Fields = { location: [20, 32], indirect: 5 };

/** These have no guard predicate: they run whatever those bits hold. */
export const UNGUARDED = new Set(['CAL', 'JCAL', 'SSY', 'PBK', 'PCNT', 'PRET', 'PLONGJMP', 'PEXIT', 'SAM', 'RAM']);

// prettier-ignore
export const CONTROL = [
  row('BRA', 0xfff0, 0xe240, 'label', { ...CONDITIONAL, ...RELATIVE }),
  row('JMP', 0xfff0, 0xe210, 'label', { ...CONDITIONAL, ...ABSOLUTE }),
  row('BRX', 0xfff0, 0xe250, 'a', CONDITIONAL),
  row('JMX', 0xfff0, 0xe200, 'a', CONDITIONAL),
  row('CAL', 0xfff0, 0xe260, 'label', RELATIVE),
  row('JCAL', 0xfff0, 0xe220, 'label', ABSOLUTE),
  row('PRET', 0xfff0, 0xe270, 'label', RELATIVE),
  row('PLONGJMP', 0xfff0, 0xe280, 'label', RELATIVE),
  row('SSY', 0xfff0, 0xe290, 'label', RELATIVE),
  row('PBK', 0xfff0, 0xe2a0, 'label', RELATIVE),
  row('PCNT', 0xfff0, 0xe2b0, 'label', RELATIVE),
  row('PEXIT', 0xfff0, 0xe230),
  row('EXIT', 0xfff0, 0xe300, '', CONDITIONAL),
  row('LONGJMP', 0xfff0, 0xe310, '', CONDITIONAL),
  row('RET', 0xfff0, 0xe320, '', CONDITIONAL),
  row('KIL', 0xfff0, 0xe330, '', CONDITIONAL),
  row('BRK', 0xfff0, 0xe340, '', CONDITIONAL),
  row('CONT', 0xfff0, 0xe350, '', CONDITIONAL),
  row('SYNC', 0xfff8, 0xf0f8, '', CONDITIONAL),

  row('NOP', 0xfff8, 0x50b0),
  row('DEPBAR', 0xfff8, 0xf0f0),
  row('SAM', 0xfff0, 0xe370),
  row('RAM', 0xfff0, 0xe380),
  row('S2R', 0xfff8, 0xf0c8, 'd location', { location: [20, 8] }),
  row('CS2R', 0xfff8, 0x50c8, 'd location', { location: [20, 8] }),
  row('BAR', 0xfff8, 0xf0a8, 'mode', { mode: [32, 5] }),
  row('VOTE', 0xfff8, 0x50d8, 'd p s', { operation: [48, 2, VOTES], p: [45, 3], ...SOURCE_PREDICATE }),
  row('SHFL', 0xfff8, 0xef10, 'p d a b c', 
    { mode: [30, 2, SHUFFLES], isShortB: 28, shortB: [20, 5], isShortC: 29, shortC: [34, 13], p: [48, 3] }),

  row('VOTE.VTG', 0xfff8, 0x50e0),
  row('B2R', 0xfff8, 0xf0b8),
  row('R2B', 0xfff8, 0xf0c0),
  row('LEPC', 0xfff8, 0x50d0),
  row('GETCRSPTR', 0xfff0, 0xe2c0),
  row('GETLMEMBASE', 0xfff0, 0xe2d0),
  row('SETCRSPTR', 0xfff0, 0xe2e0),
  row('SETLMEMBASE', 0xfff0, 0xe2f0),
  row('RTT', 0xfff0, 0xe360),
  row('IDE', 0xfff0, 0xe390),
  row('BPT', 0xfff0, 0xe3a0),
].flat();
