/**
 * A spreadsheet or a word processor puts a picture of what was copied beside its text. A file manager
 * gives text too, but that is only the file's name.
 */
export function isTextWithPicture(clipboard: DataTransfer): boolean {
  const text = clipboard.getData('text/plain').trim();
  const files = Array.from(clipboard.files);
  const isPictureOfIt = ({ type, name }: File) => type.startsWith('image/') && !text.includes(name);
  return text !== '' && files.length > 0 && files.every(isPictureOfIt);
}
