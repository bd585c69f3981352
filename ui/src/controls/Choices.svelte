<!-- @component A question with a few answers, side by side. -->
<script lang="ts" generics="T">
  interface Props {
    question: string;
    options: { value: T; label: string; disabled?: boolean }[];
    value: T | undefined;
  }

  let { question, options, value: chosen = $bindable() }: Props = $props();
  const id = $props.id();
</script>

<div role="radiogroup" aria-labelledby={id}>
  <p {id}>{question}</p>
  <div class="answers">
    {#each options as { value, label, disabled } (value)}
      <label><input type="radio" name={id} {value} {disabled} bind:group={chosen} />{label}</label>
    {/each}
  </div>
</div>

<style>
  p {
    margin-bottom: var(--space-1);
    font-size: var(--text-md);
    font-weight: var(--weight-medium);
  }

  .answers {
    display: flex;
    gap: var(--space-2);
  }

  label {
    display: flex;
    flex: 1;
    align-items: center;
    gap: var(--space-2);
    height: var(--row-height);
    padding: 0 var(--space-3);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    font-size: var(--text-md);
    white-space: nowrap;
    cursor: pointer;
  }

  label:has(:disabled) {
    opacity: 0.5;
    cursor: default;
  }

  label:has(:checked) {
    border-color: var(--accent-ink);
    background: var(--accent-soft);
  }
</style>
