import { parseNumber } from '../../base/words';
import { say } from '../store';

/** Hands on the number that was typed, or tells the user that it is none. */
export function withNumber<Result>(text: string, take: (value: number) => Result): Result | void {
  const value = parseNumber(text.replace('−', '-'));
  return value === undefined ? say('error', `'${text}' is not a number.`) : take(value);
}
