package dev.lamina.jmx;

import java.util.Arrays;
import java.util.List;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanNotificationInfo;
import javax.management.MBeanOperationInfo;
import javax.management.MBeanParameterInfo;
import javax.management.ReflectionException;
import javax.management.openmbean.TabularData;
import org.jspecify.annotations.Nullable;

/**
 * Offers a {@link MBeanDefinition} over JMX, with real names and descriptions for all its parts.
 */
class DescribedMBean implements DynamicMBean {
  private final MBeanDefinition bean;
  private final MBeanInfo info;

  DescribedMBean(MBeanDefinition bean, MBeanNotificationInfo... notifications) {
    this.bean = bean;
    this.info =
        new MBeanInfo(
            "dev.lamina." + bean.type(),
            bean.description(),
            bean.attributes().stream().map(DescribedMBean::info).toArray(MBeanAttributeInfo[]::new),
            null,
            bean.operations().stream().map(DescribedMBean::info).toArray(MBeanOperationInfo[]::new),
            notifications);
  }

  private static MBeanAttributeInfo info(MBeanDefinition.ReadOnlyAttribute attribute) {
    Class<?> type = attribute.type() == Table.class ? TabularData.class : attribute.type();
    return new MBeanAttributeInfo(
        attribute.name(), type.getName(), attribute.description(), true, false, false);
  }

  private static MBeanOperationInfo info(MBeanDefinition.Operation operation) {
    String text = String.class.getName();
    return new MBeanOperationInfo(
        operation.name(),
        operation.description(),
        operation.parameters().stream()
            .map(one -> new MBeanParameterInfo(one.name(), text, one.description()))
            .toArray(MBeanParameterInfo[]::new),
        text,
        operation.changes() ? MBeanOperationInfo.ACTION_INFO : MBeanOperationInfo.INFO);
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    return info;
  }

  @Override
  public Object getAttribute(String name) throws AttributeNotFoundException {
    MBeanDefinition.ReadOnlyAttribute attribute =
        bean.attribute(name)
            .orElseThrow(
                () -> new AttributeNotFoundException(bean.type() + " has no attribute " + name));
    return ClientErrors.sanitize(attribute.value());
  }

  @Override
  public AttributeList getAttributes(String[] names) {
    return readAll(this, names);
  }

  static AttributeList readAll(DynamicMBean mbean, String[] names) {
    AttributeList values = new AttributeList();
    for (String name : names) {
      try {
        values.add(new Attribute(name, mbean.getAttribute(name)));
      } catch (JMException | IllegalStateException e) {
        // JMX has no way to report one failure here. Asking for the one attribute gives it.
      }
    }
    return values;
  }

  @Override
  public void setAttribute(Attribute attribute) throws AttributeNotFoundException {
    throw new AttributeNotFoundException(
        "the attributes of " + bean.type() + " are read-only; use its operations");
  }

  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    return new AttributeList();
  }

  @Override
  public @Nullable Object invoke(
      String name, Object @Nullable [] arguments, String @Nullable [] signature)
      throws ReflectionException {
    List<Object> given = arguments == null ? List.of() : Arrays.asList(arguments);
    return bean.operation(name, given.size())
        .orElseThrow(() -> noSuchOperation(name + " with " + given.size() + " parameters"))
        .call(JmxCaller.current(), given);
  }

  static ReflectionException noSuchOperation(String name) {
    return new ReflectionException(
        new NoSuchMethodException(name), "there is no operation " + name);
  }
}
