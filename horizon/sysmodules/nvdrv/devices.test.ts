import { expect, test } from 'vitest';
import { DEVICES } from './devices';

test.each([...DEVICES])('every ioctl of %s has a number of its own', (_, { table }) => {
  const rows = Object.entries(table.rows);
  expect(rows.map(([, { id }]) => table.find(id)?.name)).toEqual(rows.map(([name]) => name));
});
