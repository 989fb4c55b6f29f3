import { Guard, hasPermission, or, Requires, rule, SelfOr, User, type UserProfile } from 'doorward';
import {
  Arg,
  Ctx,
  Field,
  FieldResolver,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { Product } from './products.js';
import type { ShopContext } from './shop.js';

@ObjectType()
export class Order {
  @Field(() => Int)
  id!: number;

  @Field(() => Product)
  product!: Product;

  @Field(() => Int)
  quantity!: number;

  ownerId!: string;
}

const ownsOrder = rule()(
  (_parent, { id }: { id: number }, { caller, shop }: ShopContext) =>
    caller?.isSelf(shop.findOrder(id)?.ownerId) ?? false,
);

@Resolver(() => Order)
export class OrderResolver {
  @Query(() => Order, { nullable: true })
  @Guard(or(ownsOrder, hasPermission('order.read')), 'For its owner, or with order.read.')
  order(@Arg('id', () => Int) id: number, @Ctx() { shop }: ShopContext): Order | undefined {
    return shop.findOrder(id);
  }

  // User guards its own private fields.
  @FieldResolver(() => User, { nullable: true })
  owner(@Root() order: Order, @Ctx() { findUser }: ShopContext): Promise<UserProfile | undefined> {
    return findUser(order.ownerId);
  }

  @Mutation(() => Order)
  @Requires('order.create')
  async placeOrder(
    @Arg('productId', () => Int) productId: number,
    @Arg('quantity', () => Int) quantity: number,
    @Ctx() { caller, shop, audit }: ShopContext,
  ): Promise<Order> {
    const order = shop.placeOrder(caller!.user.id, productId, quantity);
    await audit('order.place', { type: 'order', id: String(order.id) }, { productId, quantity });
    return order;
  }
}

@Resolver(() => User)
export class CustomerResolver {
  @FieldResolver(() => [Order], { nullable: true })
  @SelfOr('order.read')
  orders(@Root() user: UserProfile, @Ctx() { shop }: ShopContext): Order[] {
    return shop.orders.filter(({ ownerId }) => ownerId === user.id);
  }
}
