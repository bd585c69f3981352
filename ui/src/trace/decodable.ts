import { localProblem, ProblemError } from '../bridge/problem';

const MOST_OCTETS = 5_000_000;

function base64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^.*,/s, ''));
    reader.onerror = () => reject(new Error('the file cannot be read'));
    reader.readAsDataURL(file);
  });
}

/** A file in the form that `decode` takes: a text, such as a dump, as it is, and all else in base64. */
export async function decodable(file: File): Promise<string> {
  if (file.size > MOST_OCTETS) {
    const sentence = 'That file is over 5 MB. “mcdata decode” reads a capture of any size.';
    throw new ProblemError(localProblem('too-large', sentence));
  }
  const text = await file.text();
  return /\ufffd|(?![\t\r\n])\p{Cc}/u.test(text) ? base64(file) : text;
}
