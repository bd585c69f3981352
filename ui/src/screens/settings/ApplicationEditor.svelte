<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import type { Application } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import DismissButton from '../../controls/DismissButton.svelte';
  import Field from '../../controls/Field.svelte';
  import Setting from '../../controls/Setting.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { t } from '../../words/catalogue.svelte';

  const HIGHEST_NUMBER = 255;

  interface Props {
    applications: Application[];
    onchange: (applications: Application[]) => void;
  }

  let { applications, onchange }: Props = $props();

  const argumentsId = $props.id();
  let typed = $state<{ id: string; program: string; lines: string } | null>(null);

  const id = $derived(typed?.id.trim() ?? '');
  const fault = $derived.by(() => {
    if (applications.some((other) => other.id === id)) {
      return t('settings-that-id-has-program-already');
    }
    const isTooHigh = /^\d+$/.test(id) && Number(id) > HIGHEST_NUMBER;
    return isTooHigh
      ? t('settings-numeric-id-goes-up-to-highest', { highest: HIGHEST_NUMBER })
      : null;
  });
  const ready = $derived(id !== '' && typed?.program.trim() !== '' && !fault);

  function add(event: SubmitEvent) {
    event.preventDefault();
    if (!typed) return;
    const lines = typed.lines.split('\n').filter((line) => line !== '');
    onchange([...applications, { id, program: typed.program.trim(), arguments: lines }]);
    typed = null;
  }
</script>

<Setting
  name={t('settings-programs-for-application-data')}
  text={t('settings-data-for-application-is-never')}
>
  <Button
    icon={Plus}
    aria-expanded={typed !== null}
    onclick={() => (typed = typed ? null : { id: '', program: '', lines: '' })}
  >
    {t('settings-add-application')}
  </Button>
</Setting>
{#if applications.length > 0}
  <ul class="stack gap-3" aria-label={t('settings-applications')}>
    {#each applications as application, index (index)}
      <li>
        <strong class="truncate"><bdi>{application.id}</bdi></strong>
        <p>
          <code>{application.program}</code>
          {#each application.arguments as argument, at (at)}<code class="argument">{argument}</code
            >{/each}
        </p>
        <DismissButton
          label={t('settings-remove-application-id', { id: application.id })}
          onclick={() => onchange(applications.toSpliced(index, 1))}
        />
      </li>
    {/each}
  </ul>
{/if}
{#if typed}
  <form class="stack gap-3" onsubmit={add}>
    <div class="fields">
      <Field
        label={t('settings-application-id')}
        hint={t('settings-0-to-255')}
        bind:value={typed.id}
      />
      <Field
        label={t('settings-program')}
        hint={t('settings-its-path')}
        bind:value={typed.program}
      />
    </div>
    <Warning message={fault} />
    <div class="named">
      <label for={argumentsId}>{t('settings-arguments-one-on-each-line')}</label>
      <textarea id={argumentsId} class="input" rows="2" spellcheck="false" bind:value={typed.lines}
      ></textarea>
    </div>
    <div class="button-row">
      <Button onclick={() => (typed = null)}>{t('common-cancel')}</Button>
      <Button type="submit" variant="primary" disabled={!ready}
        >{t('settings-save-application')}</Button
      >
    </div>
  </form>
{/if}

<style>
  li,
  .fields {
    display: grid;
    grid-template-columns: 10rem minmax(0, 1fr);
    gap: var(--space-3);
  }

  li {
    grid-template-columns: 10rem minmax(0, 1fr) auto;
    align-items: center;
  }

  p {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-1) var(--space-2);
  }

  .argument {
    padding: 0 var(--space-1);
    border-radius: var(--radius-sm);
    background: var(--hover);
  }
</style>
