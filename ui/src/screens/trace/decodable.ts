import { localProblem, ProblemError } from '../../bridge/problem';
import { t } from '../../words/catalogue.svelte';

const MOST_OCTETS = 5_000_000;

function base64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^.*,/s, ''));
    reader.onerror = () => reject(new Error(t('trace-file-cannot-be-read')));
    reader.readAsDataURL(file);
  });
}

/** A file in the form that `decode` takes: a text, such as a dump, as it is, and all else in base64. */
export async function decodable(file: File): Promise<string> {
  if (file.size > MOST_OCTETS) {
    const sentence = t('trace-that-file-is-over-5-mb');
    throw new ProblemError(localProblem('capture-too-large', sentence));
  }
  const text = await file.text();
  return /\ufffd|(?![\t\r\n])\p{Cc}/u.test(text) ? base64(file) : text;
}
