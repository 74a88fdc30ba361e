// What a refinement and a flexible fit both have to say of their results.

/** A correlation under this is no better than a misplaced model reaches. */
export const POOR_CORRELATION = 0.4;

/** Å². A smaller lift of all B-factors is within their error. */
const NOTABLE_LIFT = 3;

export function liftNotes(lift: number): string[] {
  const text = `The map is sharper than any model, so ${lift.toFixed(0)} Å² was added to every B-factor.`;
  return lift > NOTABLE_LIFT ? [text] : [];
}
