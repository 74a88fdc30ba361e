// The part of `save` that has the page save its view.
import { fileError, UserError } from '../../base/errors';
import type { CommandContext } from './command';

export function isPictureName(file: string): boolean {
  return /\.png$/i.test(file);
}

/** `keywords` are the values of all of save's, none of which applies. */
export async function savePicture(
  { document, host }: Pick<CommandContext, 'document' | 'host'>,
  file: string,
  keywords: readonly unknown[],
): Promise<string> {
  if (!host.interactive)
    throw fileError(file, 'only the page has a view to save. Save the model here, and open it in the page.');
  if (keywords.some((value) => value !== undefined)) throw new UserError('Saving the view takes only a file name.');
  if (document.models.length + document.maps.length === 0) throw new UserError('Nothing is open to take a picture of.');
  await document.emit({ type: 'picture', file });
  return `Saved the view as ${file}.`;
}
