<script lang="ts">
  import Button from '../../controls/Button.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { small, onsaved }: { small: boolean; onsaved?: () => Promise<void> } = $props();
  const saving = new Action();
  let password = $state('');

  function save(event: SubmitEvent) {
    event.preventDefault();
    void saving.run(async () => {
      await session.change({ command: 'set-sip-password', password });
      password = '';
      await onsaved?.();
    });
  }
</script>

<Warning problem={saving.problem} />
<form class={['flex-row', { small }]} onsubmit={save}>
  <label class="flex-row medium">
    {t('assistant-sip-password')}
    <input class="input" type="password" autocomplete="off" required bind:value={password} />
  </label>
  <Button {small} type="submit" variant="primary" busy={saving.busy}
    >{t('assistant-connect')}</Button
  >
</form>

<style>
  form,
  label {
    flex: none;
  }

  input {
    width: 11rem;
    color: var(--ink);
  }

  .small input {
    min-height: var(--control-sm);
    padding-block: 0;
  }
</style>
