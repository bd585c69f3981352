<!-- @component Whom a draft goes to, and whether they are to reply. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import Button from '../../../controls/Button.svelte';
  import Checkbox from '../../../controls/Checkbox.svelte';
  import Chip from '../../../features/audiences/Chip.svelte';
  import PartyChips from '../../../features/audiences/PartyChips.svelte';
  import DeadlineFields from '../../../features/chasing/DeadlineFields.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { sameParty } from '../../../state/party';
  import type { Draft } from '../../../state/sending/draft.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { draft }: { draft: Draft } = $props();
  const desk = getDesk();

  const { replyTo, also, needsReply } = $derived(draft.choices);
  const own = $derived(
    desk.roster.all.find(({ place }) => sameParty(place, replyTo?.party ?? draft.place)),
  );
  const audience = $derived(desk.audienceOf(draft));
  const hasText = $derived(draft.attachments.length === 0 || draft.text !== '');
  const count = $derived((!hasText && draft.only?.length) || desk.directory.usersIn(audience).size);
</script>

<div class="line cluster rule-below">
  <div class="to cluster gap-1" role="group" aria-label={t('audiences-recipients')}>
    <span class="caption" aria-hidden="true">{t('audiences-to')}</span>
    {#if own && own.place.kind !== 'several'}<Chip name={own.name} />{/if}
    {#if !replyTo}
      <PartyChips
        parties={also}
        onchange={(left) => (desk.compose(draft.place).choices.also = left)}
      />
    {/if}
    <!-- A reply and a choice of members are each for one party. -->
    {#if !replyTo && !draft.only}
      <Button
        small
        variant="quiet"
        icon={Plus}
        label={t('audiences-add')}
        onclick={() => (desk.navigation.dialog = 'audience')}
      />
    {/if}
    <span class="caption figures">
      {#if audience.length === 0}
        {t('audiences-nobody-yet')}
      {:else if count > 0 && draft.party.kind !== 'user'}
        {t('audiences-count-users', { count })}
      {/if}
    </span>
  </div>
  {#if hasText}
    <div class="flex-row gap-1">
      <Checkbox label={t('composer-needs-reply')} bind:checked={draft.choices.needsReply} />
      {#if needsReply}
        <DeadlineFields
          quiet
          bind:seconds={draft.choices.replyDeadline}
          bind:chases={draft.choices.replyChases}
        />
      {/if}
    </div>
  {/if}
</div>

<style>
  .line {
    flex: none;
    row-gap: 0;
    padding: var(--space-1) var(--space-3);
  }

  .to {
    flex: auto;
    min-height: var(--control-sm);
    max-height: 5.25rem;
    overflow: auto;
  }

  .to > :global(button) {
    outline-offset: -2px;
  }
</style>
