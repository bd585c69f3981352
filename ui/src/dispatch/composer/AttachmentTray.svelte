<script lang="ts">
  import SlidersHorizontal from '@lucide/svelte/icons/sliders-horizontal';
  import XIcon from '@lucide/svelte/icons/x';
  import DeadlineFields from '../../chasing/DeadlineFields.svelte';
  import Button from '../../controls/Button.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Hint from '../../controls/Hint.svelte';
  import Select from '../../controls/Select.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { PATH_WORDS } from '../../format/path';
  import FileHeading from '../../items/FileHeading.svelte';
  import TransferProgress from '../../items/TransferProgress.svelte';
  import type { Attachment } from '../../state/attachment.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import type { Draft } from '../../state/draft.svelte';
  import type { FilePlan } from '../../state/file-plan';
  import AdvancedTerms from './AdvancedTerms.svelte';
  import Audience from './Audience.svelte';

  const HOUR = 3600;
  const AVAILABILITY = [
    { value: HOUR / 4, label: 'Available for 15 minutes' },
    { value: HOUR, label: 'Available for 1 hour' },
    { value: 12 * HOUR, label: 'Available for 12 hours' },
    { value: 24 * HOUR, label: 'Available for 24 hours' },
    { value: 7 * 24 * HOUR, label: 'Available for 7 days' },
  ];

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
      label: isDirect ? 'Available for the usual 24 hours' : 'Availability set by the network',
    },
    ...AVAILABILITY,
  ]);
  const reading = $derived(!attachment.terms && !attachment.problem);
</script>

<div class="tray" role="group" aria-label="Attachment">
  <FileHeading
    name={attachment.name}
    size={attachment.size}
    notes={[
      reading && 'Reading the file…',
      isDirect && PATH_WORDS.direct,
      !isDirect && attachment.via !== null && PATH_WORDS[attachment.via],
      !isDirect &&
        attachment.requestedPriority !== null &&
        `Requested priority ${attachment.requestedPriority}`,
    ]}
  >
    <Button
      small
      variant="quiet"
      icon={XIcon}
      label="Remove the file"
      disabled={draft.sending.busy}
      onclick={() => (desk.compose(draft.party).attachment = null)}
    />
  </FileHeading>

  {#if attachment.problem}
    <Warning message={attachment.problem.message} />
  {:else if draft.sending.busy && desk.transfers.preparing}
    <TransferProgress label="Copying to the outbox" progress={desk.transfers.preparing} />
  {:else}
    <Audience party={draft.party} bind:only={attachment.only} />
    <div class="terms">
      <Checkbox
        label="Mandatory"
        title="Units download it without being asked"
        bind:checked={attachment.mandatory}
      />
      <Checkbox
        label="Download reports"
        title="Each unit says when it has the file"
        bind:checked={attachment.reports}
      />
      <Select
        quiet
        label="Availability"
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
            onclick={() => (advanced = !advanced)}>Advanced</Button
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
    display: flex;
    flex-direction: column;
    gap: var(--space-2);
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
