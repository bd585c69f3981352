<!-- @component The ways into an inquiry. -->
<script lang="ts">
  import { ask } from '../../../bridge';
  import { toProblem } from '../../../bridge/problem';
  import Button from '../../../controls/Button.svelte';
  import Field from '../../../controls/Field.svelte';
  import PathField from '../../../controls/PathField.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { Action } from '../../../state/queries/action.svelte';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { inquiry }: { inquiry: Inquiry } = $props();
  const asking = new Action();
  let path = $state('');
  let hash = $state('');

  async function open() {
    const document =
      hash.trim() || (await ask({ command: 'identify-document', path: path.trim() }));
    // Tried first, so that a mistyped hash is refused beside its field.
    await ask({ command: 'inquiry', filter: { document }, scope: inquiry.scope }).catch(
      (error: unknown) => {
        if (toProblem(error).code !== 'unknown-item') throw error;
      },
    );
    inquiry.by = null;
    inquiry.subject = { document };
    inquiry.subjectName = (hash.trim() || path.trim()).replace(/.*[/\\]/, '');
  }
</script>

<div class="choose fill">
  <form
    class="card stack gap-3"
    onsubmit={(event) => {
      event.preventDefault();
      void asking.run(open);
    }}
  >
    <div>
      <h2 class="page-title">{t('inquiry-who-had-document')}</h2>
      <p class="muted">{t('inquiry-found-by-content')}</p>
    </div>
    <PathField
      kind="file"
      label={t('inquiry-file-on-this-computer')}
      bind:value={() => path, (typed) => ([path, hash] = [typed, ''])}
    />
    <Field
      label={t('inquiry-or-its-hash')}
      bind:value={() => hash, (typed) => ([path, hash] = ['', typed])}
    />
    <Warning problem={asking.problem} />
    <div class="button-row">
      <Button onclick={() => inquiry.drillDown({})}>{t('inquiry-pick-sent-file')}</Button>
      <Button type="submit" variant="primary" busy={asking.busy} disabled={!(path + hash).trim()}
        >{t('inquiry-find-who-had-it')}</Button
      >
    </div>
  </form>
</div>

<style>
  .choose {
    display: flex;
    padding: var(--space-4);
    overflow: auto;
    background: var(--panel);
  }

  form {
    width: 34rem;
    margin: auto;
    padding: var(--space-6);
  }
</style>
