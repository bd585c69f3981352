<!-- @component A checkup as it runs: how it stands, each step, and what can be done next. -->
<script lang="ts">
  import ArrowRightLeft from '@lucide/svelte/icons/arrow-right-left';
  import RotateCw from '@lucide/svelte/icons/rotate-cw';
  import Save from '@lucide/svelte/icons/save';
  import type { Checkup } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { claimFocus } from '../../controls/claim-focus';
  import Warning from '../../controls/Warning.svelte';
  import { checkupLook, failedStep } from '../../format/checkup';
  import { Action } from '../../state/queries/action.svelte';
  import { assistant } from '../../state/assistant.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Remedy from './Remedy.svelte';
  import { remedyFor } from './remedies';
  import SignInLink from './SignInLink.svelte';
  import StepRow from './StepRow.svelte';

  interface Props {
    checkup: Checkup;
    ontrace: () => void;
    onclose: () => void;
  }

  let { checkup, ontrace, onclose }: Props = $props();
  const acting = new Action();
  let heading: HTMLElement;

  const look = $derived(checkupLook(checkup));
  const failed = $derived(checkup.running ? undefined : failedStep(checkup));
  const works = $derived(!checkup.running && !failed);

  function repeat(command?: 'sign-in' | 'save-habit'): Promise<void> {
    // The control that asked for this is about to go.
    heading.focus({ preventScroll: true });
    return acting.run(() => assistant.repeat(checkup, command));
  }
</script>

<div class="flex-row" data-tone={look.tone}>
  <span class="icon"><look.icon /></span>
  <div class="words fill" role="status">
    <h1 class="page-title" tabindex="-1" bind:this={heading} {@attach claimFocus}>{look.word}</h1>
    <p class="truncate muted"><bdi>{checkup.network}</bdi></p>
  </div>
  {#if failed && assistant.canRevise}
    <Button onclick={() => acting.run(() => assistant.revise(checkup))}
      >{t('assistant-change-details')}</Button
    >
  {/if}
  {#if failed && assistant.canRepeat(checkup)}
    <Button
      variant={remedyFor(failed.problem) || checkup.habit ? 'plain' : 'primary'}
      icon={RotateCw}
      onclick={() => repeat()}
    >
      {t('common-try-again')}
    </Button>
  {/if}
  <Button variant={works ? 'primary' : 'plain'} onclick={onclose}>
    {#if checkup.running}{t('common-stop')}{:else if works}{t('common-done')}{:else}{t(
        'common-close',
      )}{/if}
  </Button>
</div>
<Warning problem={acting.problem} />

<ol class="framed" aria-label={t('common-steps')}>
  {#each checkup.steps as report (report.step)}
    <StepRow {report}>
      {#if report.step === 'sign-in' && checkup.sign_in_url}
        <SignInLink url={checkup.sign_in_url} />
      {:else if report === failed && checkup.habit && !session.current?.fixed}
        <div>
          <Button variant="primary" icon={Save} onclick={() => repeat('save-habit')}
            >{t('assistant-save-habit')}</Button
          >
        </div>
      {:else if report === failed && assistant.canRepeat(checkup)}
        <Remedy problem={report.problem} onsignin={() => repeat('sign-in')} onpassword={repeat} />
      {/if}
    </StepRow>
  {/each}
</ol>
{#if failed}<div>
    <Button small icon={ArrowRightLeft} onclick={ontrace}>{t('assistant-show-trace')}</Button>
  </div>{/if}

<style>
  .icon {
    --icon-size: 1.5rem;
    display: flex;
    margin-right: var(--space-1);
    padding: var(--space-2);
    border-radius: var(--radius-full);
    background: var(--tone-soft);
    color: var(--tone-ink);
  }

  .words {
    line-height: 1.25;
  }

  ol {
    overflow: hidden;
  }
</style>
