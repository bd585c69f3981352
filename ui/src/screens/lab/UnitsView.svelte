<script lang="ts">
  import FlaskConical from '@lucide/svelte/icons/flask-conical';
  import KeyRound from '@lucide/svelte/icons/key-round';
  import Unplug from '@lucide/svelte/icons/unplug';
  import type { Action, UserId } from '../../bridge/protocol';
  import EmptyState from '../../controls/EmptyState.svelte';
  import Loading from '../../controls/Loading.svelte';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { byName } from '../../state/directory';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import CapacitySteering from './CapacitySteering.svelte';
  import { LabUnits } from './lab-units';
  import OrderButton from './OrderButton.svelte';
  import PlayIncident from './PlayIncident.svelte';
  import Steering from './Steering.svelte';
  import UnitList from './UnitList.svelte';
  import UnitPane from './UnitPane.svelte';

  const desk = getDesk();
  const lab = new LabUnits();
  let selected = $state<UserId | null>(null);

  const rows = $derived(
    (lab.value ?? [])
      .map((unit) => ({ ...unit, name: desk.directory.userName(unit.id) }))
      .sort((a, b) => byName(a.name, b.name)),
  );
  const unit = $derived(rows.find(({ id }) => id === selected) ?? rows[0]);
  const steerDesk = (order: Action) => lab.steer(desk.view.user, order);

  async function keepDeskOut(drop: Action) {
    const refusal = { fault: 'refuse', status: 503, warning: null, method: 'REGISTER' } as const;
    await desk.faults.order({
      order: 'set',
      fault: { ...refusal, user: desk.view.user, times: null },
    });
    await steerDesk(drop);
  }
</script>

{#if unit}
  <UnitList {rows} selected={unit.id} onselect={(id) => (selected = id)} />
  <section class="flex-column fill" aria-label={t('lab-simulated-unit')}>
    {#key unit.id}
      <UnitPane {unit} name={unit.name} carryOut={(order) => lab.steer(unit.id, order)} />
    {/key}
  </section>
{:else if lab.value}
  <EmptyState
    icon={FlaskConical}
    title={t('lab-no-simulated-units')}
    text={t('lab-every-user-of-this-lab')}
  />
{:else}
  <Loading what="lab-units" problem={lab.problem} onretry={lab.refresh} />
{/if}

<section class="about flex-column" aria-label={t('common-simulation')}>
  <PanelHeader>
    <FlaskConical />
    <h2>{t('common-simulation')}</h2>
  </PanelHeader>
  <div class="notes stack gap-4">
    <p>
      {t('lab-these-units-are-simulated')}
    </p>
    <Warning
      message={lab.value &&
        lab.problem &&
        t('common-list-may-be-old', { problem: describeProblem(lab.problem) })}
    />
    <PlayIncident />
    <Steering name={t('lab-this-desk-link')} text={t('lab-lab-cuts-it-once')} carryOut={steerDesk}>
      <OrderButton icon={Unplug} order={{ action: 'drop-link' }} done={t('lab-dropped')}>
        {t('lab-drop-this-desk-link')}
      </OrderButton>
    </Steering>
    <Steering
      name={t('lab-outage')}
      text={t('lab-until-fault-is-switched-off')}
      carryOut={keepDeskOut}
    >
      <OrderButton icon={Unplug} order={{ action: 'drop-link' }} done={t('lab-dropped')}>
        {t('lab-keep-this-desk-out')}
      </OrderButton>
    </Steering>
    {#if desk.view.signs_in}
      <Steering
        name={t('lab-this-desk-sign-in')}
        text={t('lab-lab-withdraws')}
        carryOut={steerDesk}
      >
        <OrderButton icon={KeyRound} order={{ action: 'revoke-sign-in' }} done={t('lab-revoked')}>
          {t('lab-revoke-sign-in')}
        </OrderButton>
      </Steering>
    {/if}
    <CapacitySteering whom="desk" carryOut={steerDesk} />
  </div>
</section>

<style>
  .about {
    flex: none;
    width: max(var(--list-width), 14.5rem);
    border-left: 1px solid var(--line);
    background: var(--panel);
  }

  .notes {
    padding: var(--space-4);
    overflow: auto;
  }

  .notes > p {
    padding-bottom: var(--space-4);
    border-bottom: 1px solid var(--line);
    color: var(--ink-muted);
    font-size: var(--text-md);
  }
</style>
