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
  import type { Attachment } from '../../../state/sending/attachment.svelte';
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
    attachment: Attachment;
    plan: FilePlan;
  }

  let { draft, attachment, plan }: Props = $props();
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
  const reading = $derived(!attachment.terms && !attachment.problem);
</script>

<div class="tray flex-column gap-2" role="group" aria-label={t('composer-attachment')}>
  <FileHeading
    name={attachment.name}
    size={attachment.size}
    notes={[
      reading && t('composer-reading-file'),
      isDirect && pathWords().direct,
      !isDirect && attachment.via !== null && pathWords()[attachment.via],
      !isDirect &&
        attachment.requestedPriority !== null &&
        t('composer-requested-priority-requestedpriority', {
          requestedPriority: attachment.requestedPriority,
        }),
    ]}
  >
    <DismissButton
      label={t('composer-remove-file')}
      disabled={draft.sending.busy}
      onclick={() => (desk.compose(draft.party).attachment = null)}
    />
  </FileHeading>

  {#if attachment.problem}
    <Warning problem={attachment.problem} />
  {:else if draft.sending.busy && desk.transfers.preparing}
    <TransferProgress label={t('composer-copying-to-outbox')} progress={desk.transfers.preparing} />
  {:else}
    <Audience party={draft.party} bind:only={attachment.only} />
    <div class="terms">
      <Checkbox
        label={t('common-mandatory')}
        title={t('composer-units-download-it-without-being-asked')}
        bind:checked={attachment.mandatory}
      />
      <Checkbox
        label={t('composer-download-reports')}
        title={t('composer-each-unit-says-when')}
        bind:checked={attachment.reports}
      />
      <Select
        quiet
        label={t('composer-availability')}
        options={availability}
        bind:value={attachment.availableFor}
      />
      {#if attachment.reports}
        <span class="deadline">
          <DeadlineFields
            quiet
            bind:seconds={attachment.deadline}
            bind:chases={attachment.chases}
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
    {#if advanced && !isDirect}<AdvancedTerms {attachment} {plan} />{/if}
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
