<script lang="ts">
  import UserPlus from '@lucide/svelte/icons/user-plus';
  import { ask } from '../../../bridge';
  import type { Incident, IncidentChange, Party } from '../../../bridge/protocol';
  import Avatar from '../../../controls/Avatar.svelte';
  import Button from '../../../controls/Button.svelte';
  import DismissButton from '../../../controls/DismissButton.svelte';
  import FormDialog from '../../../controls/FormDialog.svelte';
  import Hint from '../../../controls/Hint.svelte';
  import { keepingPlace } from '../../../controls/keep-place';
  import Warning from '../../../controls/Warning.svelte';
  import AudiencePicker from '../../../features/audiences/AudiencePicker.svelte';
  import { formatCount } from '../../../format/quantity';
  import { getDesk } from '../../../state/desk.svelte';
  import { membersOf, partyKey } from '../../../state/party';
  import { Action } from '../../../state/queries/action.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import PartyCondition from '../../emergencies/PartyCondition.svelte';

  let { incident }: { incident: Incident } = $props();
  const desk = getDesk();
  const removing = new Action();

  let isAdding = $state(false);
  let newcomers = $state.raw<Party[]>([]);
  let outcome = $state.raw<IncidentChange>();

  const members = $derived(membersOf(incident));
  const count = $derived(outcome?.offered.length ?? 0);

  async function change(kind: 'add' | 'remove', parties: Party[]) {
    outcome = await ask({
      command: 'change-incident',
      incident: incident.id,
      act: { kind, parties },
    });
  }

  function startAdding() {
    newcomers = [];
    isAdding = true;
  }
</script>

<div class="members stack gap-1" role="group" aria-label={t('composer-members')}>
  <div class="split-row">
    <h3 class="overline">{t('composer-members')} · {formatCount(members.length)}</h3>
    {#if !incident.closed_at}
      <Button small icon={UserPlus} onclick={startAdding}>{t('incidents-add-button')}</Button>
    {/if}
  </div>
  <Hint message={count > 0 ? t('incidents-newcomers-offered', { count }) : null} />
  {#each outcome?.warnings ?? [] as problem, index (index)}<Warning {problem} />{/each}
  <Warning problem={removing.problem} />
  {#each members as party (partyKey(party))}
    {@const name = desk.directory.partyName(party)}
    <div class="flex-row">
      <Avatar kind={party.kind} {name} --avatar-size="1.5rem" />
      <span class="truncate fill"><bdi>{name}</bdi></span>
      <PartyCondition {party} />
      {#if !incident.closed_at}
        <DismissButton
          label={t('audiences-take-out-name', { name })}
          onclick={keepingPlace(() => removing.run(() => change('remove', [party])))}
        />
      {/if}
    </div>
  {/each}
</div>

{#if isAdding}
  <FormDialog
    title={t('incidents-add-members')}
    verb={t('incidents-add')}
    disabled={newcomers.length === 0}
    onsubmit={() => change('add', newcomers)}
    onclose={() => (isAdding = false)}
  >
    <AudiencePicker noRoles bind:chosen={newcomers} fixed={members} />
    {#snippet aside()}<span class="caption">{t('incidents-newcomers-get-documents')}</span
      >{/snippet}
  </FormDialog>
{/if}

<style>
  .members {
    grid-template-columns: minmax(0, 1fr);
    padding: var(--space-2) var(--space-2) var(--space-3) var(--space-4);
  }

  .truncate {
    flex-basis: 5rem;
  }
</style>
