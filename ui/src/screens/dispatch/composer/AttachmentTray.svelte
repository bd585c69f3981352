<script lang="ts">
  import SlidersHorizontal from '@lucide/svelte/icons/sliders-horizontal';
  import DeadlineFields from '../../../features/chasing/DeadlineFields.svelte';
  import Button from '../../../controls/Button.svelte';
  import Checkbox from '../../../controls/Checkbox.svelte';
  import DismissButton from '../../../controls/DismissButton.svelte';
  import Hint from '../../../controls/Hint.svelte';
  import Select from '../../../controls/Select.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { pathWords } from '../../../format/path';
  import FileHeading from '../../../features/items/FileHeading.svelte';
  import TransferProgress from '../../../features/items/TransferProgress.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import type { Draft } from '../../../state/sending/draft.svelte';
  import type { FilePlan } from '../../../state/sending/file-plan';
  import { t } from '../../../words/catalogue.svelte';
  import AdvancedTerms from './AdvancedTerms.svelte';
  import Audience from './Audience.svelte';

  const HOUR = 3600;
  const periods = $derived([
    { value: HOUR / 4, label: t('composer-available-for-15-minutes') },
    { value: HOUR, label: t('composer-available-for-1-hour') },
    { value: 12 * HOUR, label: t('composer-available-for-12-hours') },
    { value: 24 * HOUR, label: t('composer-available-for-24-hours') },
    { value: 7 * 24 * HOUR, label: t('composer-available-for-7-days') },
  ]);

  interface Props {
    draft: Draft;
    plan: FilePlan;
  }

  let { draft, plan }: Props = $props();
  const desk = getDesk();
  let advanced = $state(false);

  const isDirect = $derived(plan.via === 'direct');
  const availability = $derived([
    {
      value: null,
      label: isDirect
        ? t('composer-available-for-usual-24-hours')
        : t('composer-availability-set-by-network'),
    },
    ...periods,
  ]);
  const choices = $derived(draft.choices);
  const notes = $derived([
    isDirect && pathWords().direct,
    !isDirect && choices.via !== null && pathWords()[choices.via],
    !isDirect &&
      choices.requestedPriority !== null &&
      t('composer-requested-priority-requestedpriority', {
        requestedPriority: choices.requestedPriority,
      }),
  ]);
</script>

<div class="tray flex-column gap-2" role="group" aria-label={t('composer-attachment')}>
  <ul>
    {#each draft.attachments as attachment (attachment)}
      {@const { name, size, path, problem } = attachment}
      <li class={{ problem }}>
        <FileHeading
          {name}
          {size}
          notes={problem ? [] : [!path && t('composer-reading-file'), ...notes]}
        >
          <DismissButton
            label={t('composer-remove-name', { name })}
            disabled={draft.sending.busy}
            onclick={() => desk.compose(draft.place).detach(attachment)}
          />
        </FileHeading>
        {#if problem?.code === 'file-not-found'}
          <Warning message={t('composer-file-has-gone')} />
        {:else}
          <Warning {problem} />
        {/if}
      </li>
    {/each}
  </ul>

  {#if draft.sending.busy && desk.transfers.preparing}
    <TransferProgress label={t('composer-copying-to-outbox')} progress={desk.transfers.preparing} />
  {:else}
    {#if draft.place.kind === 'group' && draft.party.kind === 'group'}
      <Audience party={draft.party} bind:only={draft.choices.only} />{/if}
    <div class="terms">
      <Checkbox
        label={t('common-mandatory')}
        title={t('composer-units-download-it-without-being-asked')}
        bind:checked={draft.choices.mandatory}
      />
      <Checkbox
        label={t('composer-download-reports')}
        title={t('composer-each-unit-says-when')}
        bind:checked={draft.choices.reports}
      />
      <Select
        quiet
        label={t('composer-availability')}
        options={availability}
        bind:value={draft.choices.availableFor}
      />
      {#if choices.reports}
        <span class="deadline">
          <DeadlineFields
            quiet
            bind:seconds={draft.choices.deadline}
            bind:chases={draft.choices.chases}
          />
        </span>
      {/if}
      {#if !isDirect}
        <span class="advanced">
          <Button
            small
            variant="quiet"
            icon={SlidersHorizontal}
            aria-expanded={advanced}
            onclick={() => (advanced = !advanced)}>{t('common-advanced')}</Button
          >
        </span>
      {/if}
    </div>
    {#if advanced && !isDirect}<AdvancedTerms {draft} {plan} />{/if}
    <Hint message={plan.fault ? null : plan.note} />
  {/if}
</div>

<style>
  .tray {
    padding: var(--space-3) var(--space-2) var(--space-2) var(--space-3);
    /* Under many alarms the tray gives way, so that Send stays on the screen. */
    overflow: hidden auto;
    border-bottom: 1px solid var(--line);
  }

  ul {
    display: grid;
    flex: none;
    grid-template-columns: repeat(auto-fit, minmax(13rem, 1fr));
    gap: var(--space-1) var(--space-3);
    max-height: 22vh;
    margin: 0;
    padding: 0;
    overflow: hidden auto;
    list-style: none;
  }

  .problem {
    grid-column: 1 / -1;
    /* It stops the whole draft, and so must be in sight. */
    order: -1;
  }

  .terms {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--space-3);
  }

  .deadline {
    display: flex;
    min-width: 0;
  }

  .advanced {
    margin-left: auto;
  }
</style>
