<!-- @component Asks before an act. The focus starts on the way out, so a stray Enter does nothing. -->
<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import { Action } from '../state/queries/action.svelte';
  import { t } from '../words/catalogue.svelte';
  import Button from './Button.svelte';
  import Dialog from './Dialog.svelte';
  import Warning from './Warning.svelte';

  interface Props {
    title: string;
    verb: string;
    /** The act declares an emergency. */
    emergency?: boolean;
    disabled?: boolean;
    /** Stands for what the question is about. If that changes, the dialog closes unanswered. */
    about?: string | number | boolean;
    /** The dialog stays, and says why, if this rejects. */
    onconfirm: () => Promise<void> | void;
    onclose: () => void;
    children: Snippet;
  }

  let {
    title,
    verb,
    emergency = false,
    disabled = false,
    about,
    onconfirm,
    onclose,
    children: body,
  }: Props = $props();

  const acting = new Action();
  const askedAbout = untrack(() => about);

  $effect(() => {
    if (about !== askedAbout && !acting.busy) untrack(onclose);
  });

  async function confirm(close: () => void) {
    await acting.run(async () => onconfirm());
    if (!acting.problem) close();
  }
</script>

<Dialog {title} {onclose}>
  {#snippet children(close)}
    {@render body()}
    <Warning problem={acting.problem} />
    <div class="button-row">
      <Button onclick={close}>{t('common-go-back')}</Button>
      <Button
        variant={emergency ? 'emergency' : 'primary'}
        {disabled}
        busy={acting.busy}
        onclick={() => confirm(close)}
      >
        {verb}
      </Button>
    </div>
  {/snippet}
</Dialog>
