<script setup lang="ts">
import { LANGUAGE_REFERENCE } from '../../../solver/model/editor.ts'
</script>

<template>
  <div class="stack">
    <section v-for="{ title, entries } in LANGUAGE_REFERENCE" :key="title" class="card stack">
      <h3>{{ title }}</h3>
      <dl>
        <template v-for="{ syntax, meaning } in entries" :key="syntax">
          <dt>
            <code>{{ syntax }}</code>
          </dt>
          <dd class="muted">{{ meaning }}</dd>
        </template>
      </dl>
    </section>
  </div>
</template>

<style scoped>
dd + dt {
  margin-top: var(--space-2);
}
dt {
  color: var(--code-function);
}
</style>
