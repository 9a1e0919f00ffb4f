import { expect, test } from 'vitest';
import { newRows } from './new-rows';

test.each([
  ['the first screen', '', 'a,,b', 'a,,b'],
  ['no change', 'a,,b', 'a,,b', ''],
  ['more lines', 'a,b', 'a,b,,b', ',b'],
  ['a line that grows', 'a,load', 'a,loaded,c', 'loaded,c'],
  ['a long scroll past equal lines', 't1,ok,t2,ok,t3,ok', 't3,ok,t4,ok,t5,ok', 't4,ok,t5,ok'],
  ['a scroll of periodic lines', 'a,b,a,b,a,b', 'b,a,b,a,b,a', 'a'],
  ['a scroll beyond all that was there', 't1,ok,t2,ok', 't5,ok,t6,ok', 't5,ok,t6,ok'],
  ['a value that changes', '==,title,,x 1,,==', '==,title,,x 2,,==', 'x 2'],
  ['a board of equal rows', '#,#,#o,#,#,#', '#,#,#,#x,#,#', '#,#x'],
  ['a window that scrolls', 'head,1,2,3,foot', 'head,3,4,5,foot', '4,5'],
  ['a row that is erased', 'a,b,c', 'a,,c', ''],
])('%s', (_, before, after, expected) => {
  const rowsOf = (text) => (text ? text.split(',') : []);
  expect(newRows(rowsOf(before), rowsOf(after))).toEqual(rowsOf(expected));
});
