<!-- @component A few fields and one act, which Enter sets going. -->
<script lang="ts">
  import { onDestroy, type Snippet } from 'svelte';
  import { Action } from '../state/queries/action.svelte';
  import { session } from '../state/session.svelte';
  import Button from './Button.svelte';
  import Dialog from './Dialog.svelte';
  import Warning from './Warning.svelte';

  interface Props {
    title: string;
    verb: string;
    disabled?: boolean;
    /** The dialog stays, and says why, if this rejects. */
    onsubmit: () => Promise<void>;
    onclose: () => void;
    /** Another way on, across from the button. */
    aside?: Snippet;
    children: Snippet;
  }

  let {
    title,
    verb,
    disabled = false,
    onsubmit,
    onclose,
    aside,
    children: fields,
  }: Props = $props();
  const submitting = new Action();

  let isGone = false;
  onDestroy(() => (isGone = true));
</script>

<Dialog {title} {onclose}>
  {#snippet children(close)}
    <form
      class="stack gap-3"
      onsubmit={async (event) => {
        event.preventDefault();
        if (submitting.busy) return;
        await submitting.run(onsubmit);
        if (!submitting.problem) close();
        // It was closed while it waited, by the user or for an alarm.
        else if (isGone) session.error = submitting.problem;
      }}
    >
      {@render fields()}
      <Warning problem={submitting.problem} />
      <div class="split-row gap-3">
        <span>{@render aside?.()}</span>
        <Button type="submit" variant="primary" {disabled} busy={submitting.busy}>{verb}</Button>
      </div>
    </form>
  {/snippet}
</Dialog>

<style>
  form {
    grid-template-columns: minmax(0, 1fr);
  }
</style>
