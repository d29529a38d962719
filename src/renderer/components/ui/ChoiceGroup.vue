<script setup lang="ts" generic="T extends string">
import { useId } from 'vue'

defineProps<{ label: string; options: readonly { value: T; label: string }[] }>()
const value = defineModel<T>({ required: true })
const name = useId()
</script>

<template>
  <div class="choices" role="radiogroup" :aria-label="label">
    <label v-for="option in options" :key="option.value">
      <input v-model="value" type="radio" :name="name" :value="option.value" />
      {{ option.label }}
    </label>
  </div>
</template>

<style scoped>
.choices {
  display: inline-flex;
  flex: none;
  width: fit-content;
  padding: 2px;
  border-radius: var(--radius);
  background: var(--sunken);
}
label {
  position: relative;
  padding: 3px 10px;
  border-radius: 4px;
  color: var(--muted);
  font-weight: 500;
  white-space: nowrap;
}
label input {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  border-radius: inherit;
  appearance: none;
  cursor: pointer;
}
label:has(:checked) {
  background: var(--surface);
  color: var(--ink);
  box-shadow: 0 0 0 1px var(--line-strong);
}
</style>
