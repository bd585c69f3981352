<!-- @component A few fields and one act, which Enter sets going. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { Action } from '../state/queries/action.svelte';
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
    children: Snippet;
  }

  let { title, verb, disabled = false, onsubmit, onclose, children: fields }: Props = $props();
  const submitting = new Action();
</script>

<Dialog {title} {onclose}>
  {#snippet children(close)}
    <form
      class="stack gap-3"
      onsubmit={async (event) => {
        event.preventDefault();
        await submitting.run(onsubmit);
        if (!submitting.problem) close();
      }}
    >
      {@render fields()}
      <Warning problem={submitting.problem} />
      <span>
        <Button type="submit" variant="primary" {disabled} busy={submitting.busy}>{verb}</Button>
      </span>
    </form>
  {/snippet}
</Dialog>

<style>
  span {
    justify-self: end;
  }
</style>
