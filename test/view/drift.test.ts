import { expect, test } from 'vitest';
import { Drift } from '../../src/view/drift';

test('small steps are drawn once they add up to a pixel, or have waited long enough', () => {
  const drift = new Drift();
  const shows = (x, time) => drift.shows(Float32Array.of(0, 0, 0, 5, x, 5), 0.1, time);
  expect([shows(0, 0), shows(0.04, 20), shows(0.08, 40), shows(0.12, 60)]).toEqual([true, false, false, true]);
  expect([shows(0.12, 150), shows(0.12, 170)]).toEqual([false, true]);
  expect(drift.shows(Float32Array.of(0, 0, 0), 0.1, 171)).toBe(true);
});
