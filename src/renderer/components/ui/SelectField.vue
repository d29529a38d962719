<script setup lang="ts" generic="T extends string | number">
import { useId } from 'vue'

defineProps<{ label: string; options: readonly { value: T; label: string }[]; inline?: boolean }>()
const value = defineModel<T>()
const id = useId()
</script>

<template>
  <div :class="inline ? 'row' : 'field'">
    <label class="label" :for="id">{{ label }}</label>
    <select :id="id" v-model="value" class="input">
      <option v-for="option in options" :key="option.value" :value="option.value">{{ option.label }}</option>
    </select>
  </div>
</template>

<style scoped>
.row select {
  max-width: 240px;
}
</style>
