// Nest gives transient and scoped providers only through promises, so it sits those workloads out.
import 'reflect-metadata';
import { Inject, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { keyedByClass } from '../graphs.js';

async function start(providers) {
  class Application {}
  Module({ providers })(Application);
  const context = await NestFactory.createApplicationContext(Application, { logger: false });
  return (key) => context.get(key);
}

export const waiting = (beans) => start(beans.map(({ name, make }) => ({ provide: name, useFactory: make })));

export function singletons(beans) {
  for (const { type, needs } of beans) {
    needs.forEach((need, position) => Inject(need)(type, undefined, position));
    Injectable()(type);
  }
  return start(beans.map(({ name, type }) => ({ provide: name, useClass: type })));
}

export const singletonsByClass = (beans) => singletons(keyedByClass(beans));
