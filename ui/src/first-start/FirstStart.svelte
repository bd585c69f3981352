<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import FlaskConical from '@lucide/svelte/icons/flask-conical';
  import RadioTower from '@lucide/svelte/icons/radio-tower';
  import type { Session } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Logo from '../controls/Logo.svelte';
  import Warning from '../controls/Warning.svelte';
  import ProfileEditor from '../profile/ProfileEditor.svelte';
  import OpenReview from '../review/OpenReview.svelte';
  import Notices from '../shell/Notices.svelte';
  import OutageBanner from '../shell/OutageBanner.svelte';
  import { Action } from '../state/action.svelte';
  import { session } from '../state/session.svelte';
  import Choice from './Choice.svelte';

  let { current }: { current: Session } = $props();
  const starting = new Action();
  let connecting = $state(false);
</script>

<main>
  {#if session.outage}<OutageBanner outage={session.outage} />{/if}
  <Notices notices={current.notices} />

  <div class="page">
    {#if connecting}
      <div>
        <Button variant="quiet" icon={ArrowLeft} onclick={() => (connecting = false)}>Back</Button>
      </div>
      <div class="card">
        <h1>Connect to a network</h1>
        <ProfileEditor saved={current.saved_profile} submitLabel="Connect" />
      </div>
    {:else}
      <div class="welcome">
        <Logo --logo-size="4rem" />
        <h1>MCData Console</h1>
        <p>Send messages and files to units in the field, and see who has them.</p>
      </div>
      <div class="choices">
        <Choice
          icon={FlaskConical}
          title="Try the built-in lab"
          text="A simulated network on this computer, with units that chat, send photos and answer your files. Its data is kept apart from real work."
        >
          <Button
            variant="primary"
            busy={starting.busy}
            onclick={() => starting.run(() => session.change({ command: 'start-lab' }))}
          >
            Start the simulation
          </Button>
        </Choice>
        <Choice
          icon={RadioTower}
          title="Connect to a network"
          text="Sign in to a 3GPP mission critical data network, with a profile file or the details from its administrator."
        >
          <Button disabled={starting.busy} onclick={() => (connecting = true)}>
            Set up a connection
          </Button>
        </Choice>
      </div>
      <Warning message={starting.problem?.message} />
      <div class="review"><OpenReview /></div>
      <p class="version caption">Version {current.version}</p>
    {/if}
  </div>
</main>

<style>
  main {
    display: flex;
    flex-direction: column;
    min-height: 100%;
  }

  .page {
    display: grid;
    gap: var(--space-4);
    width: min(46rem, 100%);
    margin: auto;
    padding: var(--space-6);
  }

  .welcome {
    display: grid;
    justify-items: center;
    gap: var(--space-2);
    margin-bottom: var(--space-4);
    text-align: center;
  }

  .welcome h1 {
    font-size: var(--text-display);
    letter-spacing: -0.02em;
  }

  .welcome p {
    color: var(--ink-muted);
    font-size: var(--text-lg);
  }

  .choices {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(16rem, 1fr));
    gap: var(--space-4);
  }

  .card {
    display: grid;
    gap: var(--space-4);
    padding: var(--space-6);
    border: 1px solid var(--line);
    border-radius: var(--radius-lg);
    background: var(--surface);
  }

  .card h1 {
    font-size: var(--text-xl);
  }

  .review {
    justify-self: center;
  }

  .version {
    text-align: center;
  }
</style>
