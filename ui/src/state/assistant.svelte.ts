import { localProblem } from '../bridge/problem';
import type { Checkup, JoinForm, SavedProfile } from '../bridge/protocol';
import { failedStep } from '../format/checkup';
import { t } from '../words/catalogue.svelte';
import { leaving } from './leaving.svelte';
import { session } from './session.svelte';

const BLANK: JoinForm = {
  address: '',
  proxy: '',
  ca_file: '',
  client_certificate: '',
  client_key: '',
  http_proxy: '',
  client_id: '',
  sip_password: '',
};

/** Signing in is what saves a profile for the network that is being joined. */
function hasSignedIn({ steps }: Checkup): boolean {
  return steps.some(
    ({ step, state }) => step === 'sign-in' && ['passed', 'warning'].includes(state),
  );
}

/** What was typed into the connection assistant. It outlives a desk, as joining opens another. */
class AssistantStore {
  form = $state({ ...BLANK });
  /** For the profile that will be saved. Empty leaves it to the console. */
  name = $state('');
  /** The form has come back for a certificate, which is among its advanced fields. */
  certificateFailed = false;
  /** The checkup began with `form`, rather than with a saved profile. */
  #joining = $state(false);
  /** The desk that was open as the joining began. */
  #deskKey = '';

  async join(): Promise<void> {
    if (!(await leaving.isAgreed())) return;
    this.#deskKey = session.deskKey;
    const name = this.name.trim() || null;
    await session.change({ command: 'join', network: { ...this.form }, name });
    this.#joining = true;
  }

  /** Checks the current profile. `sign-in` goes through the browser even if there is no need. */
  async check(command: 'check' | 'sign-in' | 'save-habit' = 'check'): Promise<void> {
    await session.change({ command });
    this.#forget();
  }

  /** False for a network that was being joined before the page was reloaded. */
  canRepeat(checkup: Checkup): boolean {
    return (
      this.#joining || session.current?.fixed === true || this.#profileOf(checkup) !== undefined
    );
  }

  repeat(checkup: Checkup, command: 'check' | 'sign-in' | 'save-habit' = 'check'): Promise<void> {
    return this.#joining && !hasSignedIn(checkup) ? this.join() : this.check(command);
  }

  /** A checkup names only the network's host, so the form cannot be filled in again from it. */
  get canRevise(): boolean {
    return this.#joining;
  }

  /** Ends the checkup, and leaves the form ready to join the same network another way. */
  async revise(checkup: Checkup): Promise<void> {
    this.certificateFailed = failedStep(checkup)?.step === 'certificate';
    await session.change({ command: 'dismiss-check' });
    this.#joining = false;
  }

  /** A sign-in can take minutes, and would then close the desk on a call that came meanwhile. */
  async stopForCall(): Promise<void> {
    const checkup = session.current?.checkup;
    const wouldClose = this.#joining && this.#deskKey === session.deskKey;
    if (!wouldClose || !checkup?.running || hasSignedIn(checkup)) return;
    await this.revise(checkup);
    session.error = localProblem('joining-stopped', t('assistant-stopped-for-alarm'));
  }

  /** Ends any checkup, and empties the form, which may hold a password. */
  async dismiss(): Promise<void> {
    if (session.current?.checkup) await session.change({ command: 'dismiss-check' });
    this.#forget();
  }

  #profileOf({ network }: Checkup): SavedProfile | undefined {
    const { current } = session;
    return current?.profiles.find((profile) => profile.current && profile.network === network);
  }

  #forget(): void {
    this.form = { ...BLANK };
    this.name = '';
    this.certificateFailed = false;
    this.#joining = false;
  }
}

export const assistant = new AssistantStore();
