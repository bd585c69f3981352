/** The words of the screens, from the Fluent files in assets/words. `npm run lint` checks the keys. */
import { FluentBundle, FluentResource } from '@fluent/bundle';
import type { Language } from '../bridge/protocol';
import english from './english';

/** A boolean selects the variant `yes` or `no`. A number is shown as a quantity, so pass an ID as text. */
export type Args = Record<string, string | number | boolean>;

const LANGUAGES: Record<Language, { locale: string; load(): Promise<{ default: string[] }> }> = {
  en: { locale: 'en-GB', load: () => Promise.resolve({ default: english }) },
  fr: { locale: 'fr-FR', load: () => import('./french') },
};

function open(language: Language, files: string[]) {
  // Names are isolated with <bdi>, which leaves no marks in copied text.
  const bundle = new FluentBundle(LANGUAGES[language].locale, { useIsolating: false });
  for (const file of files) bundle.addResource(new FluentResource(file));
  return { language, bundle };
}

let current = $state.raw(open('en', english));

export function language(): Language {
  return current.language;
}

/** Never rejects: a desk in the wrong language is better than none. */
export async function setLanguage(wanted: Language): Promise<void> {
  if (wanted === current.language) return;
  try {
    current = open(wanted, (await LANGUAGES[wanted].load()).default);
  } catch (error) {
    console.error(error);
  }
}

export function has(key: string): boolean {
  return current.bundle.hasMessage(key);
}

/** The message for `key`. Markup and `$derived` values that call it follow the language. */
export function t(key: string, args?: Args): string {
  const { bundle } = current;
  const pattern = bundle.getMessage(key)?.value;
  if (!pattern) return key;
  // Given a list for its errors, Fluent shows what it can instead of throwing.
  return bundle.formatPattern(pattern, args && toVariables(args), []);
}

function toVariables(args: Args): Record<string, string | number> {
  const variables: Record<string, string | number> = {};
  for (const [name, value] of Object.entries(args)) {
    variables[name] = typeof value === 'boolean' ? (value ? 'yes' : 'no') : value;
  }
  return variables;
}

/** Makes a formatter on its first use in each language, since each would cost the start some milliseconds. */
export function perLocale<T>(make: (locale: string) => T): () => T {
  const made: Partial<Record<Language, T>> = {};
  return () => (made[current.language] ??= make(LANGUAGES[current.language].locale));
}
