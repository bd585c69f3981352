<!-- @component The ways to open a desk. -->
<script lang="ts">
  import FlaskConical from '@lucide/svelte/icons/flask-conical';
  import RadioTower from '@lucide/svelte/icons/radio-tower';
  import type { Language, Session } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Logo from '../../controls/Logo.svelte';
  import Warning from '../../controls/Warning.svelte';
  import OpenReview from '../review/OpenReview.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import LanguageSelect from '../../words/LanguageSelect.svelte';
  import { describeProblem } from '../../words/problems';
  import Choice from './Choice.svelte';
  import SavedProfiles from './SavedProfiles.svelte';
  import SignInCard from './SignInCard.svelte';

  interface Props {
    current: Session;
    onconnect: () => void;
    onedit: () => void;
  }

  let { current, onconnect, onedit }: Props = $props();
  const starting = new Action();
  let protect = $state(false);

  const isNew = $derived(current.profiles.length === 0 && current.awaits_sign_in === null);
  const choosing = new Action();
  const choose = (language: Language) =>
    choosing.run(() => session.change({ command: 'change-settings', changes: { language } }));
  const startLab = () =>
    starting.run(() => session.change({ command: 'start-lab', protected: protect }));
</script>

{#snippet protection()}
  <Checkbox label={t('protection-encrypt-simulation')} bind:checked={protect} />
{/snippet}

<div class="welcome">
  <Logo --logo-size="4rem" />
  <h1>{t('common-mcdata-console')}</h1>
  <p>{t('first-start-send-messages-and-files')}</p>
</div>

{#if current.awaits_sign_in}
  <div class="narrow"><SignInCard network={current.awaits_sign_in} /></div>
{/if}

{#if current.fixed}
  <p class="centred caption">
    {t('first-start-profile-was-given-at-start')}
  </p>
{:else if isNew}
  <div class="choices">
    <Choice
      icon={FlaskConical}
      title={t('first-start-try-built-in-lab')}
      text={t('first-start-simulated-network-on-this-computer')}
    >
      {@render protection()}
      <Button variant="primary" busy={starting.busy} onclick={startLab}
        >{t('first-start-start-simulation')}</Button
      >
    </Choice>
    <Choice
      icon={RadioTower}
      title={t('common-connect-to-network')}
      text={t('first-start-sign-in-to-3gpp-mission')}
    >
      <Button disabled={starting.busy} onclick={onconnect}
        >{t('first-start-set-up-connection')}</Button
      >
    </Choice>
  </div>
{:else}
  <div class="narrow">
    <SavedProfiles {current} {onedit} />
    <div class="choices">
      <Button icon={RadioTower} disabled={starting.busy} onclick={onconnect}
        >{t('common-add-profile')}</Button
      >
      <Button icon={FlaskConical} busy={starting.busy} onclick={startLab}
        >{t('first-start-start-simulation')}</Button
      >
    </div>
    <div class="under-lab">{@render protection()}</div>
  </div>
{/if}
<Warning message={describeProblem(starting.problem)} />
<div class="language">
  <LanguageSelect bind:value={() => current.settings.language, choose} /><Warning
    message={describeProblem(choosing.problem)}
  />
</div>
{#if !current.fixed}<div class="centred"><OpenReview /></div>{/if}
<p class="centred caption">{t('first-start-version', { version: current.version })}</p>

<style>
  .language {
    display: grid;
    justify-items: center;
    gap: var(--space-2);
  }

  .welcome {
    display: grid;
    justify-items: center;
    gap: var(--space-2);
    margin-bottom: var(--space-4);
    text-align: center;
  }

  h1 {
    font-size: var(--text-display);
    letter-spacing: -0.02em;
  }

  .welcome p {
    color: var(--ink-muted);
    font-size: var(--text-lg);
  }

  .choices {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-4);
  }

  .under-lab {
    justify-self: end;
    margin-top: calc(-1 * var(--space-3));
  }

  .narrow {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-4);
    width: min(32rem, 100%);
  }

  .narrow,
  .centred {
    justify-self: center;
  }
</style>
