<!-- @component The ways to open a desk. -->
<script lang="ts">
  import FlaskConical from '@lucide/svelte/icons/flask-conical';
  import RadioTower from '@lucide/svelte/icons/radio-tower';
  import type { Session } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Logo from '../controls/Logo.svelte';
  import Warning from '../controls/Warning.svelte';
  import OpenReview from '../review/OpenReview.svelte';
  import { Action } from '../state/action.svelte';
  import { session } from '../state/session.svelte';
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

  const isNew = $derived(current.profiles.length === 0 && current.awaits_sign_in === null);
  const startLab = () => starting.run(() => session.change({ command: 'start-lab' }));
</script>

<div class="welcome">
  <Logo --logo-size="4rem" />
  <h1>MCData Console</h1>
  <p>Send messages and files to units in the field, and see who has them.</p>
</div>

{#if current.awaits_sign_in}
  <div class="narrow"><SignInCard network={current.awaits_sign_in} /></div>
{/if}

{#if current.fixed}
  <p class="centred caption">
    The profile was given at start. To use another, start the console again.
  </p>
{:else if isNew}
  <div class="choices">
    <Choice
      icon={FlaskConical}
      title="Try the built-in lab"
      text="A simulated network on this computer, with units that chat, send photos and answer your files. Its data is kept apart from real work."
    >
      <Button variant="primary" busy={starting.busy} onclick={startLab}>Start the simulation</Button
      >
    </Choice>
    <Choice
      icon={RadioTower}
      title="Connect to a network"
      text="Sign in to a 3GPP mission critical data network. Its address is all that you need, or a profile file from its administrator."
    >
      <Button disabled={starting.busy} onclick={onconnect}>Set up a connection</Button>
    </Choice>
  </div>
{:else}
  <div class="narrow">
    <SavedProfiles {current} {onedit} />
    <div class="choices">
      <Button icon={RadioTower} disabled={starting.busy} onclick={onconnect}>Add a profile</Button>
      <Button icon={FlaskConical} busy={starting.busy} onclick={startLab}
        >Start the simulation</Button
      >
    </div>
  </div>
{/if}
<Warning message={starting.problem?.message} />
{#if !current.fixed}<div class="centred"><OpenReview /></div>{/if}
<p class="centred caption">Version {current.version}</p>

<style>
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
