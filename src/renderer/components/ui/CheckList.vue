<script setup lang="ts" generic="T extends string | number">
defineProps<{ label: string; options: readonly { value: T; label: string }[] }>()
const chosen = defineModel<T[]>({ required: true })
</script>

<template>
  <fieldset>
    <legend class="label">{{ label }}</legend>
    <label v-for="option in options" :key="option.value" class="check">
      <input v-model="chosen" type="checkbox" :value="option.value" />
      <span class="truncate">{{ option.label }}</span>
    </label>
  </fieldset>
</template>
