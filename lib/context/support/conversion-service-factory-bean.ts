import type { FactoryBean } from '../../beans/contracts.js';
import { refusal } from '../../core/errors/beans-error.js';
import { classOf, describeKind, isProducer, methodOf, type Producer } from '../../core/runtime/objects.js';
import type { ConversionService, Converter } from '../../reflection/conversion/conversion-service.js';
import { Misfit } from '../../reflection/conversion/scalars.js';
import { typeOfClass } from '../../reflection/conversion/value-type.js';
import { isSubtype, type BeanType } from '../../reflection/types/token.js';
import { ContextAware } from './context-aware.js';

/** Makes a conversion service from converters. As the bean `conversionService`, it converts for the whole context. */
export class ConversionServiceFactoryBean extends ContextAware implements FactoryBean<ConversionService> {
  converters = new Set<Converter>();

  afterPropertiesSet(): void {
    for (const converter of this.converters) {
      if (methodOf(converter, 'convert') && isProducer(converter.targetType)) continue;
      throw refusal('wrong-type', `One of its converters is ${describeKind(converter)}, which cannot convert.`, {
        hint: 'A converter has a field targetType, which is a class, and a method convert(text).',
      });
    }
  }

  getObject(): ConversionService {
    // As in Spring, a later converter wins over an earlier one.
    const converters = [...this.converters].reverse();
    const find = (from: Producer | undefined, to: Producer): Converter | undefined =>
      converters.find(
        ({ sourceType = String, targetType }) =>
          targetType === to && isSubtype(from as BeanType, sourceType as BeanType),
      );
    return {
      canConvert: (from, to) => find(from, to) !== undefined,
      convert: (value, to) => {
        const converter = find(classOf(value), to);
        return converter ? converter.convert(value) : this.#convertAsBuiltIn(value, to);
      },
    };
  }

  getObjectType(): undefined {
    return undefined;
  }

  #convertAsBuiltIn(value: unknown, to: Producer): unknown {
    try {
      return this.parts.container.conversions.convert(value, typeOfClass(to, true), { from: this.place });
    } catch (error) {
      throw error instanceof Misfit
        ? refusal('bad-value', `This value is not ${error.expected}.`, { hint: error.hint })
        : error;
    }
  }
}
